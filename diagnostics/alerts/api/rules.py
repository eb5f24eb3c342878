from typing import Any

from django.db.models import QuerySet
from django.utils.translation import gettext_lazy as _
from drf_spectacular.utils import extend_schema, extend_schema_view
from rest_framework import generics, serializers

from companies.common.api.fields import FiniteField
from companies.filings.api.fields import CompaniesField
from companies.filings.picking import MOST_PICKED
from companies.organisations.api import TenantApiView, caller
from diagnostics.alerts.models import AlertRule
from diagnostics.alerts.rules import remove_rule, save_rule, watchable


class RuleSerializer(serializers.ModelSerializer):
    threshold = FiniteField()
    companies = CompaniesField(source="reach", required=False, max_length=MOST_PICKED)

    class Meta:
        model = AlertRule
        fields = ["id", "name", "indicator", "comparison", "threshold", "periods", "companies"]

    def validate_indicator(self, key: str) -> str:
        if key not in watchable():
            raise serializers.ValidationError(_("No indicator or score has this key."))
        return key

    def create(self, fields: dict[str, Any]) -> AlertRule:
        return save_rule(None, caller(self.context["request"]), **fields)

    def update(self, rule: AlertRule, fields: dict[str, Any]) -> AlertRule:
        return save_rule(rule, caller(self.context["request"]), **fields)


class RuleView(TenantApiView):
    model = AlertRule
    serializer_class = RuleSerializer

    def rows(self) -> QuerySet:
        return AlertRule.in_force()


@extend_schema_view(
    get=extend_schema(summary=_("List the organisation's own rules")),
    post=extend_schema(summary=_("Add a rule")),
)
class Rules(RuleView, generics.ListCreateAPIView):
    pass


@extend_schema_view(
    get=extend_schema(summary=_("Show a rule")),
    put=extend_schema(summary=_("Replace a rule. With a new condition it gets a new id")),
    delete=extend_schema(summary=_("Remove a rule, and withdraw its alerts")),
)
class RuleDetail(RuleView, generics.RetrieveUpdateDestroyAPIView):
    http_method_names = ["get", "put", "delete"]

    def perform_destroy(self, rule: AlertRule) -> None:
        remove_rule(rule)
