"""A rating with every result, as the API gives it."""

from typing import Any

from django.db.models import FloatField
from rest_framework import serializers

from companies.common.api.fields import OffScaleField, WordsField
from diagnostics.methods.contract import Kind
from diagnostics.methods.results import RESULT_NAMES, RESULTS
from diagnostics.ratings.models import Rating


class RatingSerializer(serializers.ModelSerializer):
    serializer_field_mapping = serializers.ModelSerializer.serializer_field_mapping | {
        FloatField: OffScaleField
    }

    company = serializers.CharField(source="company.identifier")
    name = serializers.CharField(source="company.name")
    peer_group = serializers.CharField(source="group.key")
    filing_revision = serializers.IntegerField()
    data_doubts = WordsField()

    class Meta:
        model = Rating
        fields = [
            *("company", "name", "industry", "period", "peer_group", "monitored"),
            *RESULT_NAMES,
            *("clipped_indicators", "filled_indicators"),
            *("filing_period", "filing_revision", "methodology_version"),
        ]

    def build_field(self, field_name: str, *about: Any) -> tuple[Any, dict[str, Any]]:
        if field_name in RESULTS and RESULTS[field_name].kind is Kind.WORDS:
            return WordsField, {}
        return super().build_field(field_name, *about)

    def build_property_field(self, field_name: str, model_class: Any) -> tuple[Any, dict[str, Any]]:
        """Describe a result among peers, which is no field of the model."""
        held = RESULTS[field_name].kind
        if held not in (Kind.NUMBER, Kind.WHOLE):
            return serializers.CharField, {"allow_blank": True}
        kind = serializers.IntegerField if held is Kind.WHOLE else OffScaleField
        return kind, {"allow_null": True}
