"""The fields that the risk score adds to a company's diagnosis in the API."""

from typing import Any

from drf_spectacular.utils import extend_schema_field
from rest_framework import serializers
from rest_framework.serializers import BooleanField, CharField, IntegerField

from companies.common.api.fields import MaybeKnownField
from diagnostics.dossier.dossier import Dossier
from diagnostics.sections.risk.score import Risk


class FactorSerializer(serializers.Serializer):
    key, title = CharField(source="line.indicator.key"), CharField()
    value, missing = MaybeKnownField(source="line.value"), BooleanField(source="line.missing")
    points = MaybeKnownField(source="line.points")
    max_points = serializers.FloatField(source="line.max_points")


class RiskSerializer(serializers.Serializer):
    score, grade = MaybeKnownField(), IntegerField(allow_null=True)
    reason, outlook = CharField(), CharField()
    factors = FactorSerializer(source="rows", many=True)


class RiskFields(serializers.Serializer):
    risk = serializers.SerializerMethodField()

    @extend_schema_field(RiskSerializer)
    def get_risk(self, dossier: Dossier) -> Any:
        return RiskSerializer(Risk(dossier)).data
