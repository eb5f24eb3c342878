from typing import Any

from django.db import transaction
from django.http import Http404
from django.utils.translation import gettext_lazy as _
from drf_spectacular.utils import extend_schema, extend_schema_view
from rest_framework import generics, serializers
from rest_framework.request import Request
from rest_framework.response import Response

from companies.common.ui.forms import PeriodField
from companies.deadlines import changes
from companies.deadlines.forms import check_first_period
from companies.deadlines.models import Schedule
from companies.deadlines.overview import CalendarPeriod, calendar_periods
from companies.deadlines.receipts import State, monitored_companies, receipts
from companies.filings.listing import CompanyFilter
from companies.filings.models import Company, FilingPeriod
from companies.organisations.api import TenantApiView, caller
from companies.statements.periods import parse_period


class PeriodSerializer(serializers.Serializer):
    period = serializers.CharField(source="code", read_only=True)
    due_date = serializers.DateField(source="due", allow_null=True)
    closed = serializers.BooleanField(source="is_closed")
    counts = serializers.DictField(child=serializers.IntegerField(), read_only=True)

    def update(self, period: CalendarPeriod, changed: dict[str, Any]) -> CalendarPeriod:
        if "due" in changed:
            changes.set_due_date(period.code, changed["due"])
        if "is_closed" in changed:
            changes.set_closed(period.code, changed["is_closed"], caller(self.context["request"]))
        return _period(period.code)


def _period(text: str) -> CalendarPeriod:
    if (number := parse_period(text)) is None:
        raise Http404
    return next(p for p in calendar_periods(monitored_companies(), number) if p.number == number)


@extend_schema(summary=_("List filing periods, latest first"))
class Periods(TenantApiView, generics.ListAPIView):
    model = FilingPeriod
    confined_too = ("GET",)
    serializer_class = PeriodSerializer
    filter_backends = ()

    def rows(self) -> Any:
        return calendar_periods(monitored_companies())[::-1]


@extend_schema(summary=_("Set a period's due date, or close or reopen it"))
class PeriodDetail(TenantApiView, generics.UpdateAPIView):
    model = FilingPeriod
    serializer_class = PeriodSerializer
    http_method_names = ["patch"]

    def get_object(self) -> Any:
        return _period(self.kwargs["period"])

    @transaction.atomic
    def perform_update(self, serializer: Any) -> None:
        serializer.save()


class ReceiptSerializer(serializers.Serializer):
    company = serializers.CharField()
    name = serializers.CharField()
    state = serializers.ChoiceField(State.choices)
    received = serializers.DateField(allow_null=True)


@extend_schema(summary=_("List who has filed for a period, and when"))
class Receipts(TenantApiView, generics.ListAPIView):
    model = Company
    confined_too = ("GET",)
    serializer_class = ReceiptSerializer
    filterset_class = CompanyFilter

    def list(self, request: Request, *args: Any, **kwargs: Any) -> Response:
        period = _period(kwargs["period"])
        companies = self.filter_queryset(monitored_companies().order_by("identifier"))
        page = self.paginate_queryset(companies) or []
        due_dates = {period.number: period.due} if period.due else {}
        found = receipts([company.pk for company in page], [period.number], due_dates)
        rows = [{"company": c.identifier, "name": c.name} | vars(found[c.pk][0]) for c in page]
        return self.get_paginated_response(ReceiptSerializer(rows, many=True).data)


class ScheduleSerializer(serializers.ModelSerializer):
    class Meta:
        model = Schedule
        fields = ["first_period", "interim_days", "annual_days", "remind_days"]

    def validate_first_period(self, text: str) -> str:
        return check_first_period(PeriodField(required=False).clean(text))

    def update(self, schedule: Schedule, changed: dict[str, Any]) -> Schedule:
        changes.set_schedule(**changed)
        return Schedule.current()


@extend_schema_view(
    get=extend_schema(summary=_("Show the filing schedule")),
    patch=extend_schema(summary=_("Change the filing schedule")),
)
class ScheduleDetail(TenantApiView, generics.RetrieveUpdateAPIView):
    model = Schedule
    confined_too = ("GET",)
    serializer_class = ScheduleSerializer
    http_method_names = ["get", "patch"]

    def get_object(self) -> Schedule:
        return Schedule.current()
