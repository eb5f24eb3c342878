"""A company's diagnosis, as the API gives it."""

from typing import Any

from drf_spectacular.utils import extend_schema_field
from rest_framework import serializers
from rest_framework.serializers import BooleanField, CharField, IntegerField, ListField

from companies.common.api.fields import MaybeKnownField
from companies.statements.frames import Floats
from diagnostics.dossier.dossier import Dossier
from diagnostics.dossier.indicators import Working, indicator_table
from diagnostics.ratings.serializers import RatingSerializer
from diagnostics.sections.registry import SECTIONS
from diagnostics.sections.serializers import ReasonField, ShownSerializer

BY_PERIOD = serializers.DictField(child=MaybeKnownField())


def by_period(dossier: Dossier, values: Floats) -> Any:
    return BY_PERIOD.to_representation(dict(zip(dossier.period_codes, values, strict=True)))


class IndicatorSerializer(serializers.Serializer):
    key, title, formula = CharField(source="indicator.key"), CharField(), CharField()
    value, reason = MaybeKnownField(source="now.value"), ReasonField("now")
    year_ago = MaybeKnownField(source="year_ago.value")


_MethodFields: Any = type("MethodFields", tuple(s.serializer for s in SECTIONS if s.serializer), {})


class DiagnosisSerializer(_MethodFields):
    company, name = CharField(source="company.identifier"), CharField(source="company.name")
    period, periods = CharField(), ListField(child=CharField(), source="period_codes")
    methodology_version = IntegerField(source="methodology.version")
    doubts = ListField(child=CharField())
    indicators, results = serializers.SerializerMethodField(), serializers.SerializerMethodField()

    @extend_schema_field(IndicatorSerializer(many=True))
    def get_indicators(self, dossier: Dossier) -> Any:
        rows = [row for _family, rows in indicator_table(dossier) for row in rows]
        return IndicatorSerializer(rows, many=True).data

    @extend_schema_field(RatingSerializer(allow_null=True))
    def get_results(self, dossier: Dossier) -> Any:
        """Return the company's row of the rankings, or null until it has been rated."""
        if (rating := dossier.rating) is None:
            return None
        vars(rating)["filing_revision"] = rating.filing.revision
        return RatingSerializer(rating).data


class FormulaPartSerializer(serializers.Serializer):
    title, line, remark = CharField(), CharField(), CharField()
    value = MaybeKnownField(source="value.value")


class WorkingSerializer(ShownSerializer):
    key, period = CharField(source="indicator.key"), CharField(source="dossier.period")
    formula = CharField()
    given, lower_estimate = (
        BooleanField(source="is_given"),
        BooleanField(source="is_lower_estimate"),
    )
    steps = FormulaPartSerializer(many=True)
    history = serializers.SerializerMethodField()

    @extend_schema_field(BY_PERIOD)
    def get_history(self, working: Working) -> Any:
        return by_period(working.dossier, working.values)
