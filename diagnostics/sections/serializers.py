"""The API's fields for a number that may be replaced by words."""

from typing import Any

from rest_framework import serializers
from rest_framework.serializers import CharField

from companies.common.api.fields import MaybeKnownField
from diagnostics.wording import Shown


class ReasonField(CharField):
    """Why a value is unknown or off the scale. Empty for a number."""

    def __init__(self, source: str) -> None:
        super().__init__(source=source)

    def to_representation(self, shown: Any) -> str:
        assert isinstance(shown, Shown)
        return "" if shown.is_number else shown.text


class ShownSerializer(serializers.Serializer):
    key, title = CharField(), CharField()
    value, reason = MaybeKnownField(source="shown.value"), ReasonField("shown")
