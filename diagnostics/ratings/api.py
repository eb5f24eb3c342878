import django_filters
from django.db.models import F, Q, QuerySet
from django.utils.translation import gettext_lazy as _
from drf_spectacular.utils import extend_schema
from rest_framework import generics, serializers

from companies.filings.listing import PeriodFilter, SearchFilter
from companies.organisations.api import TenantApiView
from companies.statements.industries import clean_industry, division_of
from config.ui.fields import WordsField
from diagnostics.labels import STATUSES
from diagnostics.methods.diagnosis import RESULT_NAMES
from diagnostics.ratings.models import PeerGroup, Rating
from diagnostics.ratings.selection import names_group


class RatingFilter(django_filters.FilterSet):
    period = PeriodFilter()
    industry = django_filters.CharFilter(
        method="in_industry", label=_("A division such as 27, or a finer code such as 27.10")
    )
    company = django_filters.CharFilter("company__identifier", label=_("INN or other identifier"))
    q = SearchFilter("company__")
    monitored = django_filters.BooleanFilter(label=_("Monitored"))
    crisis_status = django_filters.ChoiceFilter(choices=list(STATUSES.items()), label=_("Status"))

    def in_industry(self, ratings: QuerySet, name: str, text: str) -> QuerySet:
        groups = list(PeerGroup.objects.all())
        if named := [group for group in groups if names_group(text, group)]:
            return ratings.filter(group__in=named)
        code = clean_industry(text)
        divisions = [group for group in groups if names_group(division_of(code), group)]
        return ratings.filter(Q(group__in=divisions), industry__startswith=code)


class RatingSerializer(serializers.ModelSerializer):
    company = serializers.CharField(source="company.identifier")
    name = serializers.CharField(source="company.name")
    peer_group = serializers.CharField(source="group.key")
    filing_revision = serializers.IntegerField()
    failed_checks = WordsField()
    clipped_indicators = WordsField()
    filled_indicators = WordsField()

    class Meta:
        model = Rating
        fields = [
            *("company", "name", "industry", "period", "peer_group", "monitored"),
            *RESULT_NAMES,
            *("clipped_indicators", "filled_indicators"),
            *("filing_period", "filing_revision", "methodology_version"),
        ]


@extend_schema(summary=_("List results by period and peer group, in rank order"))
class Rankings(TenantApiView, generics.ListAPIView):
    model = Rating
    serializer_class = RatingSerializer
    filterset_class = RatingFilter

    def rows(self) -> QuerySet:
        ratings = Rating.objects.select_related("company", "group")
        return ratings.annotate(filing_revision=F("filing__revision")).order_by(
            "-period", "group__key", F("peer_rank").asc(nulls_last=True), "company__identifier"
        )
