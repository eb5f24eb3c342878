"""Serializer fields that several parts of the API use."""

from collections.abc import Mapping
from math import isfinite, isnan
from typing import Any

from django.utils.translation import gettext as _
from drf_spectacular.utils import extend_schema_field
from rest_framework import serializers

from companies.common.ui.forms import LARGEST_TYPED, PeriodField
from companies.statements.periods import period_code


@extend_schema_field({"oneOf": [{"type": "number"}, {"type": "string", "enum": ["inf", "-inf"]}]})
class OffScaleField(serializers.FloatField):
    """A float field that writes infinity as text, since JSON has none."""

    def to_representation(self, value: float) -> Any:
        return value if isfinite(value) else str(value)


class MaybeKnownField(OffScaleField):
    def __init__(self, **options: Any) -> None:
        super().__init__(allow_null=True, **options)

    def to_representation(self, value: float) -> Any:
        return None if isnan(value) else super().to_representation(value)


class PeriodCodeField(serializers.CharField):
    """A period field that accepts any spelling, and outputs the period's code."""

    def to_internal_value(self, data: Any) -> str:
        return PeriodField().clean(super().to_internal_value(data))

    def to_representation(self, value: Any) -> str:
        return value if isinstance(value, str) else period_code(int(value))


class FiniteField(serializers.FloatField):
    def to_internal_value(self, data: Any) -> float:
        number = super().to_internal_value(data)
        if isinstance(data, bool) or not abs(number) <= LARGEST_TYPED:
            self.fail("invalid")
        return number


class WordsField(serializers.ListField):
    """A list field for keys that are stored as one space-separated string."""

    child = serializers.CharField()

    def to_representation(self, data: Any) -> list[str]:
        return str(data).split()


class StrictSerializer(serializers.Serializer):
    """An object in which an unknown field is rejected, not silently ignored."""

    def to_internal_value(self, data: Any) -> Any:
        if isinstance(data, Mapping) and (unknown := sorted(set(data) - set(self.fields))):
            raise serializers.ValidationError(
                {name: [_("There is no such field.")] for name in unknown}
            )
        return super().to_internal_value(data)
