from typing import Any

from django.db import transaction
from django.db.models import QuerySet
from django.utils.translation import gettext_lazy as _
from drf_spectacular.utils import extend_schema, extend_schema_view
from rest_framework import generics, serializers

from companies.filings.listing import CompanyFilter, described_companies
from companies.filings.models import Company
from companies.filings.models.companies import MAX_LABEL
from companies.filings.signals import companies_changed, expectations_changed
from companies.filings.structure import find_parent, set_tags
from companies.organisations.api import TenantApiView
from companies.organisations.scope import active_organisation
from companies.statements.regions import clean_region


class TagsField(serializers.ListField):
    child = serializers.CharField(max_length=MAX_LABEL)

    def to_representation(self, data: Any) -> list[str]:
        return [tag.name for tag in data.all()]


class CompanySerializer(serializers.ModelSerializer):
    company = serializers.CharField(source="identifier", read_only=True)
    industry = serializers.CharField(read_only=True)
    latest_period = serializers.CharField(allow_null=True, read_only=True)
    parent = serializers.CharField(source="parent_identifier", allow_null=True, allow_blank=True)  # type: ignore[assignment]
    region = serializers.CharField(max_length=MAX_LABEL, allow_blank=True)
    tags = TagsField(max_length=50)

    class Meta:
        model = Company
        fields = [
            *("id", "company", "name", "industry", "monitored", "latest_period"),
            *("region", "parent", "division", "tags", "cadence"),
        ]

    def validate_parent(self, identifier: str | None) -> Company | None:
        assert isinstance(self.instance, Company)
        return find_parent(identifier or "", [self.instance.pk])

    def update(self, company: Company, changes: dict[str, Any]) -> Company:
        if "tags" in changes:
            set_tags(company, changes.pop("tags"))
        if "region" in changes:
            company.assigned_region = clean_region(changes.pop("region"))
        if "parent_identifier" in changes:
            company.parent = changes.pop("parent_identifier")
        if changes.get("name", company.name) != company.name:
            company.name_is_typed = bool(changes["name"])
        was_monitored, company.is_typed = company.monitored, True
        super().update(company, changes)
        if company.monitored != was_monitored:
            companies_changed.send(Company, company_ids=[company.pk], job=None)
        expectations_changed.send(Company, company_ids=[company.pk])
        saved: Company = described_companies().get(pk=company.pk)
        return saved


class CompanyView(TenantApiView):
    model = Company
    confined_too = ("GET",)
    serializer_class = CompanySerializer

    def rows(self) -> QuerySet:
        return described_companies().order_by("identifier")


@extend_schema(summary=_("List companies"))
class Companies(CompanyView, generics.ListAPIView):
    filterset_class = CompanyFilter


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
