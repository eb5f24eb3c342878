"""The lists of companies and imports that the pages and the API share."""

from typing import Any

import django_filters
from django.db.models import OuterRef, QuerySet, Subquery, Value
from django.db.models.functions import Coalesce, NullIf
from django.utils.translation import gettext_lazy as _

from companies.filings.models import Company, Filing, Import
from companies.filings.models.companies import matching
from config.ui.forms import PeriodField


def described_companies() -> QuerySet[Any]:
    """Companies with their `latest_period`, and the `industry` and `edition` that they have now."""
    filings = Filing.objects.filter(company=OuterRef("pk"), is_current=True, is_rated=True)
    latest = filings.order_by("-period__code", "comparative_of")
    coded = latest.exclude(industry="")
    return Company.objects.filter(is_listed=True).annotate(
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


def imports_with_progress() -> QuerySet[Import]:
    return Import.objects.select_related("job").prefetch_related("job__children").order_by("-pk")


class SearchFilter(django_filters.CharFilter):
    """Finds companies, or with `prefix="company__"` the rows that belong to them."""

    def __init__(self, prefix: str = "") -> None:
        super().__init__(label=_("Name or INN"))
        self.prefix = prefix

    def filter(self, rows: QuerySet, query: str) -> QuerySet:
        return rows.filter(matching(query, self.prefix)) if query else rows


class PeriodFilter(django_filters.CharFilter):
    field_class = PeriodField

    def __init__(self) -> None:
        super().__init__(label=_("Period"))


class CompanyFilter(django_filters.FilterSet):
    q = SearchFilter()
    company = django_filters.CharFilter("identifier", label=_("INN or other identifier"))
    monitored = django_filters.BooleanFilter(label=_("Monitored"))
