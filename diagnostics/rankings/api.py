"""The API of peer groups: their fits, rankings and league tables."""

from typing import Any

import django_filters
from django.db.models import QuerySet
from django.http import Http404
from django.utils.translation import gettext_lazy as _
from drf_spectacular.utils import extend_schema, extend_schema_field
from rest_framework import generics, serializers
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.serializers import CharField, IntegerField

from companies.common.api.fields import MaybeKnownField, WordsField
from companies.common.api.filtering import PeriodQuery, read_query
from companies.common.db.snapshots import snapshot
from companies.filings.listing import PeriodFilter
from companies.organisations.api import TenantApiView
from diagnostics.methodology.current import methodology_behind
from diagnostics.methods.measures import measures_of
from diagnostics.methods.peer_rating.fit import OVERALL
from diagnostics.rankings.capital import largest_first, strategy_table
from diagnostics.rankings.league import league_order, league_years, with_years
from diagnostics.rankings.standings import Standings
from diagnostics.ratings.models import GroupFit, PeerGroup
from diagnostics.sections.serializers import ReasonField


class GroupSerializer(serializers.ModelSerializer):
    id, peer_group = IntegerField(source="group_id"), CharField(source="group.key")
    name = CharField(source="group")

    class Meta:
        model = GroupFit
        fields = [
            *("id", "peer_group", "name", "period", "methodology_version"),
            *("companies", "monitored", "stand_ins", "rated"),
        ]


class StrategySerializer(serializers.Serializer):
    wc_strategy, companies = CharField(), IntegerField(source="count")
    mean_rating_before = MaybeKnownField(source="before")
    mean_rating_after = MaybeKnownField(source="after")


class FitSerializer(GroupSerializer):
    fit = serializers.DictField(source="parameters")
    blocks = serializers.DictField(source="summary.blocks")
    measures, strategies = serializers.SerializerMethodField(), serializers.SerializerMethodField()

    class Meta(GroupSerializer.Meta):
        fields = [*GroupSerializer.Meta.fields, "fit", "blocks", "strategies", "measures"]

    def get_measures(self, fit: GroupFit) -> list[str]:
        return list(measures_of(methodology_behind(fit.methodology_version)))

    @extend_schema_field(StrategySerializer(many=True))
    def get_strategies(self, fit: GroupFit) -> Any:
        table = strategy_table(largest_first(fit))
        return StrategySerializer([c for _title, row in table for c in row if c], many=True).data


class GroupFilter(django_filters.FilterSet):
    period = PeriodFilter()
    peer_group = django_filters.CharFilter("group__key", label=_("Peer group"))


@extend_schema(summary=_("List peer groups, by period"))
class Groups(TenantApiView, generics.ListAPIView):
    model = GroupFit
    serializer_class = GroupSerializer
    filterset_class = GroupFilter

    def rows(self) -> QuerySet:
        fits = GroupFit.objects.select_related("group").defer("parameters", "summary")
        return fits.order_by("-period", "group__key")


class GroupView(TenantApiView):
    model = GroupFit

    def get_object(self) -> GroupFit:
        """Return the fit for the period asked for, or 404. Unlike a page, substitute no other."""
        period, pk = read_query(self.request, PeriodQuery)["period"], self.kwargs["pk"]
        fits = generics.get_object_or_404(PeerGroup.objects.all(), pk=pk).fits.order_by("-period")
        fit: GroupFit | None = (fits.filter(period=period) if period else fits).first()
        if fit is None:
            raise Http404
        return fit


@extend_schema(summary=_("Show a peer group's fit and strategies"), parameters=[PeriodQuery])
class GroupDetail(GroupView, generics.RetrieveAPIView):
    serializer_class = FitSerializer

    @snapshot()
    def retrieve(self, request: Request, *args: Any, **kwargs: Any) -> Response:
        return super().retrieve(request, *args, **kwargs)


class RankingRowSerializer(serializers.Serializer):
    company, name = (
        CharField(source="rating.company.identifier"),
        CharField(source="rating.company.name"),
    )
    period, filing_period = (
        CharField(source="rating.period"),
        CharField(source="rating.filing_period"),
    )
    data_doubts = WordsField(source="rating.data_doubts")


class StandingSerializer(RankingRowSerializer):
    value, reason = MaybeKnownField(source="shown.value"), ReasonField("shown")
    rank, rank_year_ago = IntegerField(allow_null=True), IntegerField(allow_null=True)
    movement, risk_class = IntegerField(allow_null=True), IntegerField(allow_null=True)
    zone = CharField()


class SearchQuery(PeriodQuery):
    q = CharField(default="", allow_blank=True, help_text=_("Name or INN"))


class RankingQuery(SearchQuery):
    by = CharField(default=OVERALL, help_text=_("One of the group's measures"))


@extend_schema(summary=_("Rank a peer group by any measure"), parameters=[RankingQuery])
class GroupRanking(GroupView, generics.ListAPIView):
    serializer_class = StandingSerializer

    @snapshot()
    def list(self, request: Request, *args: Any, **kwargs: Any) -> Response:
        fit, asked = self.get_object(), read_query(request, RankingQuery)
        measure = measures_of(methodology_behind(fit.methodology_version)).get(asked["by"])
        if measure is None:
            raise serializers.ValidationError({"by": [_("No indicator or score has this key.")]})
        standings = Standings(fit, measure)
        page = self.paginate_queryset(standings.order(asked["q"], "rank")[0]) or []
        rows = self.get_serializer(standings.rows(list(page)), many=True)
        return self.get_paginated_response(rows.data)


class LeagueYearSerializer(serializers.Serializer):
    period = CharField()
    value_added_level, value_added_yearly = IntegerField(allow_null=True), MaybeKnownField()


class LeagueRowSerializer(RankingRowSerializer):
    value_added_long_run = MaybeKnownField(source="rating.value_added_long_run")
    value_added_verdict = CharField(source="rating.value_added_verdict")
    value_added_reason = CharField(source="rating.value_added_reason")
    years = LeagueYearSerializer(many=True)


@extend_schema(
    summary=_("List a peer group's value-added levels by year"), parameters=[SearchQuery]
)
class League(GroupView, generics.ListAPIView):
    serializer_class = LeagueRowSerializer

    @snapshot()
    def list(self, request: Request, *args: Any, **kwargs: Any) -> Response:
        fit = self.get_object()
        page = self.paginate_queryset(league_order(fit, read_query(request, SearchQuery)["q"]))
        found = with_years(fit, list(page or []), league_years(fit))
        rows = [{"rating": rating, "years": filter(None, years)} for rating, years in found]
        return self.get_paginated_response(self.get_serializer(rows, many=True).data)
