from typing import Any

from django.core.files import File
from django.db.models import QuerySet
from django.urls import reverse
from django.utils.translation import gettext_lazy as _
from drf_spectacular.utils import extend_schema, extend_schema_view
from rest_framework import generics, serializers, status
from rest_framework.request import Request
from rest_framework.response import Response

from companies.common.api.fields import StrictSerializer
from companies.jobs.models import JobStatus
from companies.organisations.api import TenantApiView, caller
from diagnostics.backtests.forms import DEFAULT_MONTHS, check_horizon, read_upload
from diagnostics.backtests.models import BacktestRun, listed_runs, runs
from diagnostics.backtests.refitting import refitted
from diagnostics.backtests.running import start_backtest
from diagnostics.tuning.api.proposals import PROPOSED, ProposalView


class BacktestSummarySerializer(serializers.ModelSerializer):
    status = serializers.ChoiceField(JobStatus.choices)
    error = serializers.CharField()

    class Meta:
        model = BacktestRun
        fields = [
            *("id", "status", "error", "created_at", "horizon_months", "with_peers"),
            *("file_name", "methodology_version"),
        ]


class BacktestSerializer(BacktestSummarySerializer):
    backtest = serializers.JSONField(source="result", allow_null=True)
    refit = serializers.JSONField(source="refit_result", allow_null=True)
    why_no_refit = serializers.CharField()

    class Meta(BacktestSummarySerializer.Meta):
        fields = [*BacktestSummarySerializer.Meta.fields, "backtest", "refit", "why_no_refit"]


class BacktestOrderSerializer(StrictSerializer):
    outcomes = serializers.FileField(default=None, allow_null=True, allow_empty_file=True)
    horizon_months = serializers.IntegerField(default=DEFAULT_MONTHS, validators=[check_horizon])
    with_peers = serializers.BooleanField(default=False)

    def validate_outcomes(self, file: File | None) -> Any:
        return read_upload(file)


@extend_schema_view(get=extend_schema(summary=_("List back-tests")))
class Backtests(TenantApiView, generics.ListAPIView):
    model = BacktestRun
    serializer_class = BacktestSummarySerializer

    def rows(self) -> QuerySet:
        return listed_runs()

    @extend_schema(
        summary=_("Start a back-test"),
        request=BacktestOrderSerializer,
        responses={202: BacktestSerializer},
    )
    def post(self, request: Request, slug: str) -> Response:
        sent = BacktestOrderSerializer(data=request.data)
        sent.is_valid(raise_exception=True)
        run = start_backtest(caller(request), **sent.validated_data)
        location = {"Location": reverse("api-backtest", args=[slug, run.pk])}
        return Response(BacktestSerializer(run).data, status.HTTP_202_ACCEPTED, headers=location)


@extend_schema(summary=_("Follow a back-test, and read its result"))
class BacktestDetail(TenantApiView, generics.RetrieveAPIView):
    model = BacktestRun
    serializer_class = BacktestSerializer

    def rows(self) -> QuerySet:
        return runs()


class ProposeRefit(ProposalView):
    model = BacktestRun

    def rows(self) -> QuerySet:
        return runs()

    @extend_schema(
        summary=_("Propose a back-test's refitted score"), request=None, responses=PROPOSED
    )
    def post(self, request: Request, **route: Any) -> Response:
        return self.proposing(refitted(self.get_object()))
