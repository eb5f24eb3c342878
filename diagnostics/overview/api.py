from typing import Any

from django.utils.translation import gettext_lazy as _
from drf_spectacular.utils import extend_schema
from rest_framework import generics, serializers
from rest_framework.request import Request
from rest_framework.response import Response

from companies.common.api.filtering import check_filters
from companies.organisations.api import TenantApiView
from diagnostics.overview.industries import Overview, OverviewFilter
from diagnostics.ratings.models import Rating
from diagnostics.ratings.periods import rated_periods, usual_period


def _figure() -> serializers.FloatField:
    return serializers.FloatField(allow_null=True)


class IndustrySerializer(serializers.Serializer):
    peer_group = serializers.CharField(source="group.key")
    name = serializers.CharField(source="group")
    period = serializers.SerializerMethodField()
    companies, compared = serializers.IntegerField(), serializers.IntegerField()
    revenue, risk_score, flagged_share = _figure(), _figure(), _figure()
    high_risk_share, revenue_at_risk = _figure(), _figure()
    concentration, leaders_share = _figure(), _figure()
    risk_change, revenue_growth = _figure(), _figure()

    def get_period(self, industry: object) -> str:
        return str(self.context["period"])


@extend_schema(summary=_("List industries by risk, concentration and trend"))
class Industries(TenantApiView, generics.ListAPIView):
    model = Rating
    serializer_class = IndustrySerializer
    filterset_class = OverviewFilter

    def list(self, request: Request, *args: Any, **kwargs: Any) -> Response:
        filters = OverviewFilter(request.GET, Rating.objects.none())
        check_filters(filters)
        period = filters.form.cleaned_data["period"] or usual_period(rated_periods())
        page = self.paginate_queryset(
            Overview(period, request.GET.dict()).industries if period else []
        )
        rows = IndustrySerializer(page, many=True, context={"period": period})
        return self.get_paginated_response(rows.data)
