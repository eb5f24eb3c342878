"""A company's diagnosis, as the API gives it."""

from typing import Any

from drf_spectacular.utils import extend_schema_field
from rest_framework import serializers
from rest_framework.serializers import BooleanField, CharField, IntegerField, ListField

from companies.common.api.fields import MaybeKnownField, PeriodCodeField
from companies.organisations.scope import active_reach
from companies.statements.frames import Floats
from diagnostics.ratings.api import RatingSerializer
from diagnostics.ratings.company.checks import check_cards
from diagnostics.ratings.company.dossier import Dossier
from diagnostics.ratings.company.indicators import Working, indicator_table
from diagnostics.ratings.company.position import indicator_standings
from diagnostics.ratings.company.risk import Risk
from diagnostics.ratings.company.verdict import verdict
from diagnostics.ratings.wording import Shown

BY_PERIOD = serializers.DictField(child=MaybeKnownField())


def by_period(dossier: Dossier, values: Floats) -> Any:
    return BY_PERIOD.to_representation(dict(zip(dossier.period_codes, values, strict=True)))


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


class VerdictSerializer(serializers.Serializer):
    status, headline, detail = CharField(), CharField(), CharField()


class CheckSerializer(ShownSerializer):
    comparison, outcome = CharField(), CharField()
    threshold = serializers.FloatField(source="check.threshold")


class IndicatorSerializer(serializers.Serializer):
    key, title, formula = CharField(source="indicator.key"), CharField(), CharField()
    value, reason = MaybeKnownField(source="now.value"), ReasonField("now")
    year_ago = MaybeKnownField(source="year_ago.value")


class FactorSerializer(serializers.Serializer):
    key, title = CharField(source="line.indicator.key"), CharField()
    value, missing = MaybeKnownField(source="line.value"), BooleanField(source="line.missing")
    points = MaybeKnownField(source="line.points")
    max_points = serializers.FloatField(source="line.max_points")


class RiskSerializer(serializers.Serializer):
    score, grade = MaybeKnownField(), IntegerField(allow_null=True)
    reason, outlook = CharField(), CharField()
    factors = FactorSerializer(source="rows", many=True)


class EpisodeSerializer(serializers.Serializer):
    first, last, recovery = PeriodCodeField(), PeriodCodeField(), PeriodCodeField(allow_null=True)
    status, ongoing = CharField(), BooleanField(source="is_ongoing")
    filings, months, worst_period = IntegerField(), IntegerField(), PeriodCodeField()
    worst_passed, worst_assessed = IntegerField(), IntegerField()


class PositionSerializer(serializers.Serializer):
    key = CharField()
    quartiles = ListField(child=MaybeKnownField())
    best, share_of_best = MaybeKnownField(), MaybeKnownField()


class DiagnosisSerializer(serializers.Serializer):
    company, name = CharField(source="company.identifier"), CharField(source="company.name")
    period, periods = CharField(), ListField(child=CharField(), source="period_codes")
    methodology_version = IntegerField(source="methodology.version")
    doubts = ListField(child=CharField())
    verdict, checks = serializers.SerializerMethodField(), serializers.SerializerMethodField()
    risk, indicators = serializers.SerializerMethodField(), serializers.SerializerMethodField()
    episodes = EpisodeSerializer(many=True)
    position, results = serializers.SerializerMethodField(), serializers.SerializerMethodField()

    @extend_schema_field(VerdictSerializer)
    def get_verdict(self, dossier: Dossier) -> Any:
        return VerdictSerializer(verdict(dossier, check_cards(dossier))).data

    @extend_schema_field(CheckSerializer(many=True))
    def get_checks(self, dossier: Dossier) -> Any:
        cards = zip(check_cards(dossier), dossier.methodology.crisis.checks, strict=True)
        return CheckSerializer([vars(card) | {"check": c} for card, c in cards], many=True).data

    @extend_schema_field(RiskSerializer)
    def get_risk(self, dossier: Dossier) -> Any:
        return RiskSerializer(Risk(dossier)).data

    @extend_schema_field(IndicatorSerializer(many=True))
    def get_indicators(self, dossier: Dossier) -> Any:
        rows = [row for _family, rows in indicator_table(dossier) for row in rows]
        return IndicatorSerializer(rows, many=True).data

    @extend_schema_field(PositionSerializer(many=True))
    def get_position(self, dossier: Dossier) -> Any:
        """A confined member is not told the group's best, which can be a sibling's own figure."""
        if (stored := dossier.group_fit) is None:
            return []
        shares = {} if active_reach() else {s.key: s.share for s in indicator_standings(dossier)}
        rows = [
            {"key": key, "quartiles": stored.quartiles(key)}
            | (
                {"best": stored.fit.best(key), "share_of_best": shares[key]}
                if key in shares
                else {}
            )
            for key in dossier.methodology.peers.indicators
        ]
        return PositionSerializer(rows, many=True).data

    @extend_schema_field(RatingSerializer(allow_null=True))
    def get_results(self, dossier: Dossier) -> Any:
        """Its row of the rankings. None until the workers have caught up."""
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
