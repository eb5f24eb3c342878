"""A programme's rules, as the API takes and gives them."""

from dataclasses import asdict, replace
from typing import Any

from django.utils.translation import gettext_lazy as _
from drf_spectacular.utils import extend_schema_field
from rest_framework import serializers

from companies.common.api.fields import FiniteField, StrictSerializer
from companies.common.ui.forms import PeriodField
from companies.filings.models.companies import MAX_LABEL
from companies.filings.structure import tidy_tags
from companies.organisations.api import caller
from companies.readers.lists.applications import LARGEST_REQUEST
from companies.statements.identifiers import MAX_IDENTIFIER_LENGTH, clean_identifier
from companies.statements.industries import clean_industry, division_of
from companies.statements.regions import clean_region
from diagnostics.methodology.current import page_methodology
from diagnostics.methods.programmes import checking
from diagnostics.methods.programmes.presets import TEMPLATES
from diagnostics.methods.programmes.subjects import Subject, subjects_of
from diagnostics.methods.programmes.terms import (
    OTHER_INDUSTRIES,
    Comparison,
    Criterion,
    Requirement,
    Scaling,
    Terms,
    TieBreak,
)
from diagnostics.programmes.candidates import Applications
from diagnostics.programmes.drafting import MAX_NAME, mistakes, save_draft
from diagnostics.programmes.models import Programme

_MOST_APPLICATIONS = 200_000


def _roubles(**options: Any) -> FiniteField:
    return FiniteField(min_value=0.01, max_value=LARGEST_REQUEST, **options)


def _labels() -> serializers.ListField:
    label = serializers.CharField(max_length=MAX_LABEL)
    return serializers.ListField(child=label, max_length=500, required=False)


@extend_schema_field(
    {"oneOf": [{"type": "number"}, {"type": "array", "items": {"type": "string"}}]}
)
class RuleValueField(serializers.Field):
    def to_internal_value(self, data: Any) -> float | tuple[str, ...]:
        if isinstance(data, list):
            return tuple(map(str, data))
        return FiniteField().run_validation(data)

    def to_representation(self, value: Any) -> Any:
        return value


class RequirementSerializer(StrictSerializer):
    indicator = serializers.CharField()
    comparison = serializers.ChoiceField(list(Comparison))
    value = RuleValueField()


class CriterionSerializer(StrictSerializer):
    indicator = serializers.CharField()
    weight = FiniteField(min_value=0)
    lower_is_better = serializers.BooleanField(required=False)


class ApplicationSerializer(StrictSerializer):
    company = serializers.CharField(max_length=MAX_IDENTIFIER_LENGTH)
    requested = _roubles(required=False, allow_null=True)


class ProgrammeSerializer(StrictSerializer):
    id = serializers.IntegerField(read_only=True)
    name = serializers.CharField(max_length=MAX_NAME)
    period = serializers.CharField()
    template = serializers.ChoiceField(list(TEMPLATES), required=False, write_only=True)
    industries, regions, tags = _labels(), _labels(), _labels()
    monitored_only = serializers.BooleanField(required=False)
    applications = serializers.ListField(
        child=ApplicationSerializer(),
        min_length=1,
        max_length=_MOST_APPLICATIONS,
        required=False,
        allow_null=True,
        write_only=True,
    )
    eligibility = serializers.ListField(
        child=RequirementSerializer(), max_length=checking.MAX_RULES, required=False
    )
    criteria = serializers.ListField(
        child=CriterionSerializer(), max_length=checking.MAX_CRITERIA, required=False
    )
    scaling = serializers.ChoiceField(list(Scaling), required=False)
    places = serializers.IntegerField(
        min_value=1, max_value=checking.MAX_PLACES, required=False, allow_null=True
    )
    budget = _roubles(required=False, allow_null=True)
    quotas = serializers.DictField(child=_roubles(), required=False)
    tie_break = serializers.ChoiceField(list(TieBreak), required=False)
    seed = serializers.IntegerField(min_value=0, max_value=checking.MAX_SEED, required=False)
    status = serializers.ChoiceField(["draft", "frozen"], read_only=True)
    author = serializers.CharField(read_only=True)
    created_at = serializers.DateTimeField(read_only=True)
    frozen_at = serializers.DateTimeField(read_only=True, allow_null=True)
    frozen_by = serializers.CharField(read_only=True)
    digest = serializers.CharField(read_only=True)

    def to_representation(self, programme: Programme) -> dict[str, Any]:
        status = {"status": "frozen" if programme.is_frozen else "draft"}
        return super().to_representation(vars(programme) | asdict(programme.terms) | status)

    def validate_period(self, text: str) -> str:
        return PeriodField().clean(text)

    def validate_industries(self, codes: list[str]) -> tuple[str, ...]:
        return tuple(sorted({clean_industry(code) or code for code in codes}))

    def validate_regions(self, regions: list[str]) -> tuple[str, ...]:
        return tuple(sorted(set(map(clean_region, regions))))

    def validate_tags(self, tags: list[str]) -> tuple[str, ...]:
        return tuple(tidy_tags(tags))

    def validate_eligibility(self, rules: list[dict[str, Any]]) -> tuple[Requirement, ...]:
        return tuple(Requirement(**rule) for rule in rules)

    def validate_criteria(self, criteria: list[dict[str, Any]]) -> tuple[Criterion, ...]:
        subjects = subjects_of(page_methodology())
        for each in criteria:
            usual = subjects.get(each["indicator"], Subject("")).lower_is_better
            each.setdefault("lower_is_better", usual)
        return tuple(Criterion(**each) for each in criteria)

    def validate_quotas(self, quotas: dict[str, float]) -> dict[str, float]:
        keys = [key if key == OTHER_INDUSTRIES else clean_industry(key).lower() for key in quotas]
        is_sound = all(key and key.isprintable() and key == division_of(key) for key in keys)
        if not is_sound or len(set(keys)) < len(keys) or len(keys) > checking.MAX_QUOTAS:
            raise serializers.ValidationError(
                _("A quota is for a division such as 27, or for “*”.")
            )
        return dict(zip(keys, quotas.values(), strict=True))

    def validate_applications(self, listed: list[dict[str, Any]] | None) -> Applications | None:
        applications: dict[str, float | None] = {}
        for each in listed or []:
            company, requested = clean_identifier(each["company"]), each.get("requested")
            if not company or company in applications:
                template = _("“%(text)s” is listed twice, or does not identify a company.")
                raise serializers.ValidationError(template % {"text": each["company"]})
            applications[company] = requested and round(requested, 2)
        return applications or None

    def validate(self, given: dict[str, Any]) -> dict[str, Any]:
        """Merge the change into the draft, and validate it. What it leaves out stays as it was."""
        programme = self.instance or Programme(author=caller(self.context["request"]))
        terms = programme.terms if programme.pk else Terms("", "", ())
        if template := TEMPLATES.get(given.pop("template", "")):
            terms = replace(terms, **template.rules)
        list_name = "" if "applications" in given else programme.list_name
        applications = given.pop("applications", programme.applications)
        before, terms = terms, replace(terms, **given)
        if before.quotas and "quotas" not in given and bool(before.budget) != bool(terms.budget):
            again = _("Quotas are in places, or with a budget in roubles. State them again.")
            raise serializers.ValidationError({"quotas": [again]})
        if found := mistakes(terms, applications):
            raise serializers.ValidationError(found)
        return {
            "programme": programme,
            "terms": terms,
            "applications": applications,
            "list_name": list_name,
        }

    def save(self, **kwargs: Any) -> Programme:
        self.instance = save_draft(**self.validated_data)
        return self.instance
