"""Serializer fields that several parts of the API use."""

from math import isfinite
from typing import Any

from drf_spectacular.utils import extend_schema_field
from rest_framework import serializers


@extend_schema_field({"oneOf": [{"type": "number"}, {"type": "string", "enum": ["inf", "-inf"]}]})
class OffScaleField(serializers.FloatField):
    """JSON has no infinity, so a value off the scale is text."""

    def to_representation(self, value: float) -> Any:
        return value if isfinite(value) else str(value)


class WordsField(serializers.ListField):
    """Keys stored with spaces between them, as a list."""

    child = serializers.CharField()

    def to_representation(self, data: Any) -> list[str]:
        return str(data).split()
