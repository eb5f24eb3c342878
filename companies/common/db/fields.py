"""JSON that comes back from the database as it went in."""

import json
from typing import Any

from django.db import models


class DocumentField(models.JSONField):
    """Stored as text: PostgreSQL's jsonb would reorder keys, such as a rating's blocks."""

    def db_type(self, connection: Any) -> str:
        return "text"

    def get_db_prep_value(self, value: Any, connection: Any, prepared: bool = False) -> Any:
        return json.dumps(value, allow_nan=False)
