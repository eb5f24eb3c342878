"""The fields that the crisis test adds to a company's diagnosis in the API."""

from typing import Any

from drf_spectacular.utils import extend_schema_field
from rest_framework import serializers
from rest_framework.serializers import BooleanField, CharField, IntegerField

from companies.common.api.fields import PeriodCodeField
from diagnostics.dossier.dossier import Dossier
from diagnostics.sections.crisis.checks import check_cards
from diagnostics.sections.crisis.verdict import verdict
from diagnostics.sections.serializers import ShownSerializer


class VerdictSerializer(serializers.Serializer):
    status, headline, detail = CharField(), CharField(), CharField()


class CheckSerializer(ShownSerializer):
    comparison, outcome = CharField(), CharField()
    threshold = serializers.FloatField(source="check.threshold")


class EpisodeSerializer(serializers.Serializer):
    first, last, recovery = PeriodCodeField(), PeriodCodeField(), PeriodCodeField(allow_null=True)
    status, ongoing = CharField(), BooleanField(source="is_ongoing")
    filings, months, worst_period = IntegerField(), IntegerField(), PeriodCodeField()
    worst_passed, worst_assessed = IntegerField(), IntegerField()


class CrisisFields(serializers.Serializer):
    verdict, checks = serializers.SerializerMethodField(), serializers.SerializerMethodField()
    episodes = EpisodeSerializer(many=True)

    @extend_schema_field(VerdictSerializer)
    def get_verdict(self, dossier: Dossier) -> Any:
        return VerdictSerializer(verdict(dossier, check_cards(dossier))).data

    @extend_schema_field(CheckSerializer(many=True))
    def get_checks(self, dossier: Dossier) -> Any:
        cards = zip(check_cards(dossier), dossier.methodology.crisis.checks, strict=True)
        return CheckSerializer([vars(card) | {"check": c} for card, c in cards], many=True).data
