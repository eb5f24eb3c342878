from collections.abc import Callable
from typing import Any

from django.conf import settings
from django.db.models import QuerySet
from django.http import HttpResponse
from django.urls import reverse
from django.utils.translation import get_language
from django.utils.translation import gettext_lazy as _
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import extend_schema, extend_schema_field, extend_schema_view
from rest_framework import exceptions, generics, serializers, status
from rest_framework.request import Request
from rest_framework.response import Response

from companies.common.api.files import IgnoreAcceptHeader
from companies.common.ui.forms import PeriodField
from companies.filings.models import Company
from companies.jobs.models import JobStatus
from companies.organisations.api import TenantApiView, caller
from companies.organisations.scope import active_reach
from diagnostics.labels import STATUSES
from diagnostics.programmes.models import Programme, frozen_programmes
from diagnostics.reports.forms import LONGEST_FILTER
from diagnostics.reports.kinds import DIAGNOSIS, KINDS, PACK, PROTOCOL
from diagnostics.reports.models import Report, listed_reports
from diagnostics.reports.ordering import order_diagnosis, order_pack, order_protocol
from diagnostics.reports.pack.selection import FILTERS
from diagnostics.reports.views import as_download

# For each kind: what orders it, the fields that it needs, and those that it may have.
_ORDERS: dict[str, tuple[Callable[..., Report], list[str], list[str]]] = {
    DIAGNOSIS: (order_diagnosis, ["company"], ["period"]),
    PACK: (order_pack, [], ["period", *FILTERS]),
    PROTOCOL: (order_protocol, ["programme"], []),
}


class ReportSerializer(serializers.ModelSerializer):
    status = serializers.ChoiceField(JobStatus.choices)
    error = serializers.CharField()
    parameters = serializers.DictField()
    file = serializers.SerializerMethodField()

    class Meta:
        model = Report
        fields = [
            *("id", "kind", "subject", "period", "parameters", "language", "status", "error"),
            *("author", "created_at", "made_at", "methodology_version", "file"),
        ]

    def get_file(self, report: Report) -> str | None:
        slug = self.context["view"].kwargs["slug"]
        return reverse("api-report-file", args=[slug, report.pk]) if report.made_at else None


@extend_schema_field(str)
class _Word(serializers.ChoiceField):
    """A choice with no enumeration in the schema, where `kind` and `status` already name others."""


def _text() -> serializers.CharField:
    return serializers.CharField(required=False, max_length=LONGEST_FILTER)


class ReportOrderSerializer(serializers.Serializer):
    kind = _Word(list(KINDS), help_text=", ".join(KINDS))
    programme = serializers.IntegerField(required=False, min_value=1, max_value=2**63 - 1)
    language = serializers.ChoiceField(settings.LANGUAGES, required=False)
    period = serializers.CharField(required=False, allow_blank=True)
    company, q, division, tag = _text(), _text(), _text(), _text()
    parent = _text()  # type: ignore[assignment]
    status = _Word(list(STATUSES), required=False, help_text=", ".join(STATUSES))

    def validate_period(self, text: str) -> str:
        return PeriodField(required=False).clean(text)

    def validate_company(self, identifier: str) -> Company:
        company = Company.objects.filter(identifier=identifier).first()
        if company is None:
            raise serializers.ValidationError(_("No company has this identifier."))
        return company

    def validate_programme(self, pk: int) -> Programme:
        programme = None if active_reach() else frozen_programmes().filter(pk=pk).first()
        if programme is None:
            raise serializers.ValidationError(_("No frozen programme has this id."))
        return programme

    def validate(self, attrs: dict[str, Any]) -> dict[str, Any]:
        # A filter that was ignored would give a report on other companies than were meant.
        _order, needed, optional = _ORDERS[attrs["kind"]]
        if unknown := sorted(set(self.initial_data) - {"kind", "language", *needed, *optional}):
            raise serializers.ValidationError(dict.fromkeys(unknown, _("There is no such field.")))
        if missing := [name for name in needed if name not in attrs]:
            raise serializers.ValidationError(
                dict.fromkeys(missing, self.error_messages["required"])
            )
        defaults = {"period": ""} if "period" in optional else {}
        return defaults | {"language": get_language()} | attrs


class _ReportView(TenantApiView):
    model = Report
    serializer_class = ReportSerializer
    confined_too = ("GET", "POST", "DELETE")

    def rows(self) -> QuerySet:
        return listed_reports()


@extend_schema_view(get=extend_schema(summary=_("List reports")))
class Reports(_ReportView, generics.ListAPIView):
    @extend_schema(
        summary=_("Ask for a report"),
        request=ReportOrderSerializer,
        responses={202: ReportSerializer},
    )
    def post(self, request: Request, slug: str) -> Response:
        sent = ReportOrderSerializer(data=request.data)
        sent.is_valid(raise_exception=True)
        order = _ORDERS[sent.validated_data.pop("kind")][0]
        report = order(author=caller(request), **sent.validated_data)
        location = {"Location": reverse("api-report", args=[slug, report.pk])}
        return Response(
            self.get_serializer(report).data, status.HTTP_202_ACCEPTED, headers=location
        )


@extend_schema_view(
    get=extend_schema(summary=_("Follow a report")),
    delete=extend_schema(summary=_("Delete a report")),
)
class ReportDetail(_ReportView, generics.RetrieveDestroyAPIView):
    pass


class ReportFile(_ReportView):
    content_negotiation_class = IgnoreAcceptHeader

    @extend_schema(
        summary=_("Download a report"), responses={(200, "application/pdf"): OpenApiTypes.BINARY}
    )
    def get(self, request: Request, slug: str, pk: int) -> HttpResponse:
        report = self.get_object()
        if report.made_at is None:
            raise exceptions.NotFound(report.error or _("The report is not ready yet."))
        return as_download(report)
