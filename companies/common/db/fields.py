"""A JSON model field that returns a document exactly as it was stored."""

import json
from typing import Any

from django.db import models


class DocumentField(models.JSONField):
    """A JSON field stored as text: jsonb would reorder keys, such as a rating's blocks."""

    def db_type(self, connection: Any) -> str:
        return "text"

    def get_db_prep_value(self, value: Any, connection: Any, prepared: bool = False) -> Any:
        return json.dumps(value, allow_nan=False)
