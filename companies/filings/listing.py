"""The lists of companies and imports that the pages and the API share."""

from typing import Any

import django_filters
from django.db.models import OuterRef, QuerySet, Subquery, Value
from django.db.models.functions import Coalesce, NullIf
from django.utils.translation import gettext_lazy as _

from companies.common.ui.forms import PeriodField
from companies.filings.models import Company, Filing, Import
from companies.filings.models.companies import matching
from companies.filings.regions import located_companies
from companies.filings.structure import with_subsidiaries
from companies.statements.regions import clean_region


def described_companies() -> QuerySet[Any]:
    """Return companies annotated with `latest_period` and current `industry` and `edition`."""
    filings = Filing.objects.filter(company=OuterRef("pk"), is_current=True, is_rated=True)
    latest = filings.order_by("-period__code", "comparative_of")
    coded = latest.exclude(industry="")
    listed = Company.objects.filter(is_listed=True)
    return (
        located_companies()
        .prefetch_related("tags")
        .annotate(
            # Through the manager, which hides a parent that a confined member may not see.
            parent_identifier=Subquery(listed.filter(pk=OuterRef("parent")).values("identifier")),
            latest_period=Subquery(latest.values("period__code")[:1]),
            industry=Coalesce(
                NullIf("assigned_industry", Value("")),
                Subquery(coded.values("industry")[:1]),
                Value(""),
            ),
            edition=Coalesce(
                NullIf("assigned_edition", 0),
                Subquery(coded.values("edition")[:1]),
                0,
                output_field=Filing._meta.get_field("edition"),
            ),
        )
    )


def imports_with_progress() -> QuerySet[Import]:
    return Import.objects.select_related("job").prefetch_related("job__children").order_by("-pk")


class SearchFilter(django_filters.CharFilter):
    """A search filter for companies, or with `prefix="company__"` for their rows."""

    def __init__(self, prefix: str = "") -> None:
        super().__init__(label=_("Name or INN"))
        self.prefix = prefix

    def filter(self, rows: QuerySet, query: str) -> QuerySet:
        return rows.filter(matching(query, self.prefix)) if query else rows


class PeriodFilter(django_filters.CharFilter):
    field_class = PeriodField

    def __init__(self, path: str | None = None) -> None:
        super().__init__(path, label=_("Period"))


class ParentFilter(django_filters.CharFilter):
    def __init__(self, path: str) -> None:
        super().__init__(path, label=_("A company, with all that it owns"))

    def filter(self, rows: QuerySet, identifier: str) -> QuerySet:
        if not identifier:
            return rows
        parent = Company.objects.filter(identifier=identifier).values_list("pk", flat=True)
        return rows.filter(**{f"{self.field_name}__in": with_subsidiaries(parent)})


class RegionFilter(django_filters.CharFilter):
    def __init__(self) -> None:
        super().__init__(label=_("Region"))

    def filter(self, rows: QuerySet, region: str) -> QuerySet:
        return super().filter(rows, clean_region(region or ""))


class CompanyFilter(django_filters.FilterSet):
    q = SearchFilter()
    company = django_filters.CharFilter("identifier", label=_("INN or other identifier"))
    monitored = django_filters.BooleanFilter(label=_("Monitored"))
    region = RegionFilter()
    parent = ParentFilter("pk")
    division = django_filters.CharFilter(label=_("Division"))
    tag = django_filters.CharFilter("tags__name", label=_("Tag"))


class OfCompaniesFilter(django_filters.FilterSet):
    """The company filters, for rows that belong to a company."""

    q = SearchFilter("company__")
    company = django_filters.CharFilter("company__identifier", label=_("INN or other identifier"))
    parent = ParentFilter("company")
    division = django_filters.CharFilter("company__division", label=_("Division"))
    tag = django_filters.CharFilter("company__tags__name", label=_("Tag"))
