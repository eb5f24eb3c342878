from typing import Any

import django_filters
from django.db.models import QuerySet
from django.utils.translation import gettext_lazy as _
from drf_spectacular.utils import extend_schema
from rest_framework import generics, serializers
from rest_framework.request import Request
from rest_framework.response import Response

from companies.common.api.fields import MaybeKnownField, WordsField
from companies.common.api.filtering import read_query
from companies.common.db.snapshots import snapshot
from companies.deadlines.receipts import monitored_companies
from companies.filings.listing import OfCompaniesFilter
from companies.organisations.api import TenantApiView
from diagnostics.labels import STATUSES
from diagnostics.portfolio.heat_map import heat_map
from diagnostics.portfolio.summaries import Summary, summaries
from diagnostics.portfolio.views import filed_periods, latest_ratings
from diagnostics.ratings.models import Rating
from diagnostics.ratings.storage import with_peer_results


class PortfolioFilter(OfCompaniesFilter):
    crisis_status = django_filters.ChoiceFilter(choices=list(STATUSES.items()), label=_("Status"))


class HoldingSerializer(serializers.ModelSerializer):
    id = serializers.IntegerField(source="company_id")
    company = serializers.CharField(source="company.identifier")
    name = serializers.CharField(source="company.name")
    peer_group = serializers.CharField(source="group.key")
    failed_checks, data_doubts = WordsField(), WordsField()
    peer_rank = serializers.IntegerField(allow_null=True)
    peer_count = serializers.IntegerField(allow_null=True)
    history = serializers.SerializerMethodField()

    class Meta:
        model = Rating
        fields = [
            *("id", "company", "name", "peer_group", "period", "crisis_status", "crisis_passed"),
            *("crisis_assessed", "failed_checks", "risk_score", "risk_grade", "risk_reason"),
            *("known_risk_score", "peer_rank", "peer_count", "data_doubts", "history"),
        ]

    def get_history(self, rating: Rating) -> dict[str, str]:
        return {c.period: c.status for c in self.context["cells"][rating] if c.status}


@extend_schema(summary=_("List monitored companies at their latest filing, the riskiest first"))
class Portfolio(TenantApiView, generics.ListAPIView):
    model = Rating
    confined_too = ("GET",)
    serializer_class = HoldingSerializer
    filterset_class = PortfolioFilter

    def rows(self) -> QuerySet:
        return latest_ratings()

    @snapshot()
    def list(self, request: Request, *args: Any, **kwargs: Any) -> Response:
        page = with_peer_results(self.paginate_queryset(self.filter_queryset(self.rows())) or [])
        context = {"cells": dict(heat_map(page, filed_periods()))}
        return self.get_paginated_response(HoldingSerializer(page, many=True, context=context).data)


class PartSerializer(serializers.Serializer):
    title, query = serializers.CharField(), serializers.CharField()
    companies, overdue = serializers.IntegerField(), serializers.IntegerField()
    statuses = serializers.SerializerMethodField()
    flagged_share, worst_score = MaybeKnownField(), MaybeKnownField()

    def get_statuses(self, part: Summary) -> dict[str, int]:
        return dict(part.statuses)


class PartsQuery(serializers.Serializer):
    by = serializers.ChoiceField(["division", "parent", "tag"], default="division")


@extend_schema(
    summary=_("Add the portfolio up by division, parent or tag"), parameters=[PartsQuery]
)
class Parts(TenantApiView, generics.ListAPIView):
    model = Rating
    confined_too = ("GET",)
    serializer_class = PartSerializer

    def rows(self) -> Any:
        by = read_query(self.request, PartsQuery)["by"]
        return summaries(by, monitored_companies(), latest_ratings())
