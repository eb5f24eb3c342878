from typing import Any

import django_filters
from django.db.models import OuterRef, Q, QuerySet, Subquery
from django.utils.translation import gettext_lazy as _
from drf_spectacular.utils import extend_schema
from rest_framework import generics

from companies.common.db.snapshots import snapshot
from companies.filings.listing import OfCompaniesFilter, PeriodFilter
from companies.filings.models import Filing
from companies.organisations.api import TenantApiView
from companies.statements.industries import clean_industry, is_code
from diagnostics.labels import RISK_GRADES, STATUSES
from diagnostics.rankings.selection import names_group
from diagnostics.ratings.models import PeerGroup, Rating
from diagnostics.ratings.serializers import RatingSerializer
from diagnostics.ratings.storage import InRankOrder


class RatingFilter(OfCompaniesFilter):
    period = PeriodFilter()
    industry = django_filters.CharFilter(
        method="in_industry", label=_("A division such as 27, or a finer code such as 27.10")
    )
    monitored = django_filters.BooleanFilter(label=_("Monitored"))
    crisis_status = django_filters.ChoiceFilter(choices=list(STATUSES.items()), label=_("Status"))
    risk_grade = django_filters.ChoiceFilter(choices=list(RISK_GRADES.items()), label=_("Grade"))

    def in_industry(self, ratings: QuerySet, name: str, text: str) -> QuerySet:
        code = clean_industry(text)
        if is_code(code):
            return ratings.filter(Q(industry=code) | Q(industry__startswith=code.ljust(3, ".")))
        return ratings.filter(
            group__in=[g for g in PeerGroup.objects.all() if names_group(text, g)]
        )


@extend_schema(summary=_("List results by period and peer group, in rank order"))
class Rankings(TenantApiView, generics.ListAPIView):
    model = Rating
    confined_too = ("GET",)
    serializer_class = RatingSerializer
    filterset_class = RatingFilter

    def rows(self) -> QuerySet:
        ratings = Rating.objects.select_related("company", "group")
        # A join would be made for every row that is counted and sorted, and not only for a page.
        revision = Subquery(Filing.objects.filter(pk=OuterRef("filing")).values("revision"))
        return ratings.annotate(filing_revision=revision)

    @snapshot()
    def paginate_queryset(self, queryset: Any) -> Any:
        ranked: Any = InRankOrder(queryset)
        return super().paginate_queryset(ranked)
