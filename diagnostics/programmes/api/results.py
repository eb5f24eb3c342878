"""A programme's result, as the API gives it."""

from typing import Any

from drf_spectacular.utils import extend_schema_field
from rest_framework import serializers

from companies.common.api.fields import MaybeKnownField, StrictSerializer, WordsField
from companies.organisations.scope import active_reach
from diagnostics.methods.programmes.candidates import Bar
from diagnostics.methods.programmes.decision import Outcome
from diagnostics.methods.programmes.terms import Override
from diagnostics.programmes.models import MAX_REASON


@extend_schema_field({"oneOf": [{"type": "number"}, {"type": "string"}]})
class FigureOrStatusField(MaybeKnownField):
    def to_representation(self, value: Any) -> Any:
        return (value or None) if isinstance(value, str) else super().to_representation(value)


class OverrideSerializer(StrictSerializer):
    selected = serializers.BooleanField()
    reason = serializers.CharField(max_length=MAX_REASON)
    author = serializers.SerializerMethodField()
    made_at = serializers.DateTimeField(read_only=True)

    def get_author(self, override: Override) -> str:
        """Return who entered the override, or "" to a member confined to some companies."""
        return "" if active_reach() else override.author


class ContributionSerializer(serializers.Serializer):
    indicator = serializers.CharField(source="criterion.indicator")
    share = serializers.FloatField()
    value = MaybeKnownField()
    worst = serializers.FloatField()
    best = serializers.FloatField()
    scaled = MaybeKnownField()
    lost = serializers.FloatField()
    at_cut_off = MaybeKnownField()


class FailedRuleSerializer(serializers.Serializer):
    indicator = serializers.CharField(source="rule.indicator")
    rule = serializers.CharField(source="text")
    value = FigureOrStatusField()


class CandidateSerializer(serializers.Serializer):
    company = serializers.CharField()
    name = serializers.CharField()
    industry = serializers.CharField()
    region = serializers.CharField()
    outcome = serializers.ChoiceField(list(Outcome))
    selected = serializers.BooleanField()
    requested = serializers.FloatField(allow_null=True)
    position = serializers.IntegerField(allow_null=True)
    rank = serializers.IntegerField(allow_null=True)
    score = serializers.FloatField(allow_null=True)
    cut_off = serializers.FloatField(allow_null=True)
    gap = serializers.FloatField(allow_null=True)
    tied = serializers.BooleanField()
    best_rank = serializers.IntegerField(allow_null=True)
    worst_rank = serializers.IntegerField(allow_null=True)
    share_selected = serializers.FloatField(allow_null=True)
    close_call = serializers.BooleanField()
    far_out = serializers.BooleanField()
    data_doubts = WordsField(source="doubts")
    criteria = ContributionSerializer(source="contributions", many=True)
    bars = serializers.ListField(child=serializers.ChoiceField(list(Bar)))
    failed_rules = FailedRuleSerializer(many=True)
    override = OverrideSerializer(allow_null=True)


class ResultSerializer(serializers.Serializer):
    candidates = serializers.IntegerField(source="review.counts.candidates")
    eligible = serializers.IntegerField(source="review.counts.eligible")
    selected = serializers.IntegerField(source="review.counts.selected")
    granted = serializers.FloatField(source="review.spent")
    cut_off = serializers.FloatField(source="review.cut_off", allow_null=True)
    close_calls = serializers.IntegerField()
    warnings = serializers.ListField(child=serializers.CharField())
    methodology_version = serializers.IntegerField(source="review.record.methodology_version")
    digest = serializers.CharField(source="review.record.digest")


class ChangeSerializer(serializers.Serializer):
    company = serializers.CharField(source="firm.company")
    name = serializers.CharField(source="firm.name")
    frozen = CandidateSerializer(source="then", allow_null=True)
    today = CandidateSerializer(source="now", allow_null=True)
    causes = serializers.ListField(child=serializers.CharField())


class VerificationSerializer(serializers.Serializer):
    intact = serializers.BooleanField(source="is_intact")
    reproduced = serializers.BooleanField(source="is_reproduced")
    differing = serializers.ListField(child=serializers.CharField())


class FreezeSerializer(StrictSerializer):
    digest = serializers.CharField(required=False, default="")
