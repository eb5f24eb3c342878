from functools import cached_property
from typing import Any

from django.db import transaction
from django.db.models import QuerySet
from django.utils.translation import gettext_lazy as _
from drf_spectacular.utils import extend_schema, extend_schema_view
from rest_framework import generics, serializers
from rest_framework.request import Request
from rest_framework.response import Response

from companies.common.api.errors import refuse_form
from companies.common.api.fields import StrictSerializer
from companies.filings.api.fields import CompaniesField
from companies.filings.company_forms import CHANGES, ArrangeForm
from companies.filings.editing import (
    announce_change,
    checked_edition,
    claim_identifier,
    rated_by,
    usual_edition,
)
from companies.filings.listing import CompanyFilter, described_companies
from companies.filings.models import Company, Edition
from companies.filings.models.companies import MAX_LABEL
from companies.filings.picking import MOST_PICKED
from companies.filings.structure import find_parent, set_tags
from companies.organisations.api import TenantApiView
from companies.organisations.scope import active_organisation
from companies.statements.identifiers import MAX_IDENTIFIER_LENGTH
from companies.statements.industries import NO_EDITION, clean_industry
from companies.statements.regions import clean_region


class TagsField(serializers.ListField):
    child = serializers.CharField(max_length=MAX_LABEL)

    def to_representation(self, data: Any) -> list[str]:
        return [tag.name for tag in data.all()]


class CompanySerializer(serializers.ModelSerializer):
    company = serializers.CharField(source="identifier", max_length=MAX_IDENTIFIER_LENGTH)
    industry = serializers.CharField(read_only=True)
    monitored = serializers.BooleanField(default=True)
    assigned_edition = serializers.ChoiceField([NO_EDITION, *Edition.values], required=False)
    latest_period = serializers.CharField(allow_null=True, read_only=True)
    parent = serializers.CharField(  # type: ignore[assignment]
        source="parent_identifier", allow_null=True, allow_blank=True, required=False
    )
    region = serializers.CharField(max_length=MAX_LABEL, allow_blank=True, required=False)
    tags = TagsField(max_length=50, required=False)

    class Meta:
        model = Company
        fields = [
            *("id", "company", "name", "industry", "monitored", "latest_period"),
            *("assigned_industry", "assigned_edition"),
            *("region", "parent", "division", "tags", "cadence"),
        ]

    @cached_property
    def edited(self) -> Company:
        return self.instance if isinstance(self.instance, Company) else Company()

    def validate_company(self, identifier: str) -> str:
        return claim_identifier(self.edited, identifier)

    def validate_assigned_industry(self, text: str) -> str:
        return clean_industry(text)

    def validate_parent(self, identifier: str | None) -> Company | None:
        return find_parent(identifier or "", [self.edited.pk or 0])

    def validate(self, changes: dict[str, Any]) -> dict[str, Any]:
        if changes.keys() & {"assigned_industry", "assigned_edition"}:
            industry = changes.get("assigned_industry", self.edited.assigned_industry)
            edition = changes.get("assigned_edition") or usual_edition(self.edited)
            changes["assigned_edition"] = checked_edition(self.edited, industry, edition)
        return changes

    def create(self, fields: dict[str, Any]) -> Company:
        return self.update(self.edited, fields)

    def update(self, company: Company, changes: dict[str, Any]) -> Company:
        before, tags = rated_by(company), changes.pop("tags", None)
        if "region" in changes:
            company.assigned_region = clean_region(changes.pop("region"))
        if "parent_identifier" in changes:
            company.parent = changes.pop("parent_identifier")
        if changes.get("name", company.name) != company.name:
            company.name_is_typed = bool(changes["name"])
        company.is_typed = True
        super().update(company, changes)
        if tags is not None:
            set_tags(company, tags)
        announce_change(company, before)
        saved: Company = described_companies().get(pk=company.pk)
        return saved


class CompanyView(TenantApiView):
    model = Company
    confined_too = ("GET",)
    serializer_class = CompanySerializer

    def rows(self) -> QuerySet:
        return described_companies().order_by("identifier")


@extend_schema_view(
    get=extend_schema(summary=_("List companies")),
    post=extend_schema(summary=_("Add a company")),
)
class Companies(CompanyView, generics.ListCreateAPIView):
    filterset_class = CompanyFilter

    @transaction.atomic
    def post(self, *args: Any, **kwargs: Any) -> Any:
        active_organisation().lock()
        return super().post(*args, **kwargs)


@extend_schema_view(
    get=extend_schema(summary=_("Show a company")),
    patch=extend_schema(summary=_("Change a company")),
)
class CompanyDetail(CompanyView, generics.RetrieveUpdateAPIView):
    http_method_names = ["get", "patch"]

    @transaction.atomic
    def patch(self, *args: Any, **kwargs: Any) -> Any:
        active_organisation().lock()
        return super().patch(*args, **kwargs)


class ArrangementSerializer(StrictSerializer):
    companies = CompaniesField(min_length=1, max_length=MOST_PICKED, write_only=True)
    change = serializers.ChoiceField([key for key, _title in CHANGES], write_only=True)
    value = serializers.CharField(
        max_length=MAX_LABEL, allow_blank=True, default="", write_only=True
    )
    changed = serializers.IntegerField(read_only=True)


@extend_schema(summary=_("Make one change to many companies"))
class Arrange(TenantApiView):
    model = Company
    serializer_class = ArrangementSerializer

    @transaction.atomic
    def post(self, request: Request, slug: str) -> Response:
        active_organisation().lock()
        sent = self.get_serializer(data=request.data)
        sent.is_valid(raise_exception=True)
        if not (form := ArrangeForm(sent.validated_data)).is_valid():
            refuse_form(form)
        return Response({"changed": len(form.apply(sent.validated_data["companies"].split()))})
