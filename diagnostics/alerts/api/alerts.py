from typing import Any

import django_filters
from django.core.exceptions import ValidationError
from django.db.models import QuerySet
from django.utils.translation import gettext_lazy as _
from drf_spectacular.utils import extend_schema
from rest_framework import generics, serializers
from rest_framework.request import Request
from rest_framework.response import Response

from companies.common.api.fields import OffScaleField, WordsField
from companies.organisations.api import TenantApiView, caller
from companies.organisations.models import Membership
from diagnostics.alerts.actions import ACTIONS, LONGEST_COMMENT, MOST_AT_ONCE, Step, work_on
from diagnostics.alerts.forms import find_assignee
from diagnostics.alerts.listing import AlertFilter
from diagnostics.alerts.models import TO_DO, Alert, AlertEvent
from diagnostics.labels import ALERT_KINDS


class AlertSerializer(serializers.ModelSerializer):
    company = serializers.CharField(source="company.identifier")
    name = serializers.CharField(source="company.name")
    kind = serializers.ChoiceField(list(ALERT_KINDS))
    rule = serializers.IntegerField(source="rule_id", allow_null=True)
    value = OffScaleField(allow_null=True)
    ongoing = serializers.BooleanField(source="is_ongoing")
    assignee = serializers.CharField(source="assignee.user.email", allow_null=True)
    data_doubts = WordsField()
    failed_checks = WordsField()

    class Meta:
        model = Alert
        fields = [
            *("id", "company", "name", "period", "kind", "severity", "risk_score", "ongoing"),
            *("crisis_passed", "crisis_assessed", "failed_checks", "rule", "value", "due_date"),
            *("data_doubts", "methodology_version", "state", "assignee"),
            *("raised_at", "withdrawn_at", "withdrawal_reason"),
        ]


class EventSerializer(serializers.ModelSerializer):
    class Meta:
        model = AlertEvent
        fields = ["at", "action", "author", "detail", "text"]


class AlertWithEventsSerializer(AlertSerializer):
    events = EventSerializer(many=True)

    class Meta(AlertSerializer.Meta):
        fields = [*AlertSerializer.Meta.fields, "events"]


class AlertView(TenantApiView):
    model = Alert
    confined_too = ("GET", "POST")


class AlertsToDoFilter(AlertFilter):
    to_do = django_filters.BooleanFilter(method="by_need", label=_("To do"))

    def by_need(self, alerts: QuerySet, name: str, wanted: bool) -> QuerySet:
        return alerts.filter(TO_DO if wanted else ~TO_DO)


@extend_schema(summary=_("List alerts, latest period first"))
class Alerts(AlertView, generics.ListAPIView):
    serializer_class = AlertSerializer
    filterset_class = AlertsToDoFilter


@extend_schema(summary=_("Show an alert, with all that has happened to it"))
class AlertDetail(AlertView, generics.RetrieveAPIView):
    serializer_class = AlertWithEventsSerializer

    def rows(self) -> QuerySet:
        return Alert.objects.select_related("company", "assignee__user")


class AlertIdsField(serializers.ListField):
    child = serializers.IntegerField(min_value=1, max_value=2**62)

    def __init__(self, **options: Any) -> None:
        super().__init__(min_length=1, max_length=MOST_AT_ONCE, write_only=True, **options)

    def run_validation(self, *args: Any) -> Any:
        ids = super().run_validation(*args)
        known = Alert.objects.filter(pk__in=ids).values_list("pk", flat=True)
        if unknown := set(ids) - set(known):
            raise ValidationError(_("There is no alert with the id %s.") % min(unknown))
        return ids


class StepSerializer(serializers.Serializer):
    alerts = AlertIdsField()
    action = serializers.ChoiceField(ACTIONS, write_only=True)
    assignee = serializers.CharField(required=False, allow_null=True, write_only=True)
    text = serializers.CharField(
        required=False, allow_blank=True, max_length=LONGEST_COMMENT, write_only=True
    )
    changed = serializers.ListField(child=serializers.IntegerField(), read_only=True)

    def validate_assignee(self, email: str | None) -> Membership | None:
        return find_assignee(email)


@extend_schema(summary=_("Acknowledge, assign, comment on, resolve or reopen alerts"))
class AlertActions(AlertView):
    serializer_class = StepSerializer

    def post(self, request: Request, **route: Any) -> Response:
        asked = StepSerializer(data=request.data)
        asked.is_valid(raise_exception=True)
        fields = dict(asked.validated_data)
        changed = work_on(fields.pop("alerts"), Step(author=caller(request), **fields))
        return Response({"changed": sorted(alert.pk for alert in changed)})
