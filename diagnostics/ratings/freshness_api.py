from django.utils.translation import gettext_lazy as _
from drf_spectacular.utils import extend_schema
from rest_framework import serializers, status
from rest_framework.request import Request
from rest_framework.response import Response

from companies.organisations.api import TenantApiView
from diagnostics.ratings.computing.scheduling import queue_stale_groups
from diagnostics.ratings.freshness import results_state
from diagnostics.ratings.models import PeerGroup


class FreshnessSerializer(serializers.Serializer):
    results = serializers.ChoiceField(["fresh", "working", "failed"])


class Freshness(TenantApiView):
    model = PeerGroup
    confined_too = ("GET",)
    serializer_class = FreshnessSerializer

    @extend_schema(summary=_("Say whether the results are up to date"))
    def get(self, request: Request, slug: str) -> Response:
        return Response({"results": results_state()})

    @extend_schema(
        summary=_("Retry the ratings that failed"),
        request=None,
        responses={202: FreshnessSerializer},
    )
    def post(self, request: Request, slug: str) -> Response:
        queue_stale_groups()
        return Response({"results": results_state()}, status.HTTP_202_ACCEPTED)
