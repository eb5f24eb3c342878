from django.utils.translation import gettext_lazy as _
from drf_spectacular.utils import extend_schema
from rest_framework import generics, serializers

from companies.organisations.api import TenantApiView
from config.ui.fields import WordsField
from diagnostics.alerts.listing import AlertFilter
from diagnostics.alerts.models import Alert
from diagnostics.labels import ALERT_KINDS


class AlertSerializer(serializers.ModelSerializer):
    company = serializers.CharField(source="company.identifier")
    name = serializers.CharField(source="company.name")
    kind = serializers.ChoiceField(list(ALERT_KINDS))
    data_doubts = WordsField()
    failed_checks = WordsField()

    class Meta:
        model = Alert
        fields = [
            "id",
            "company",
            "name",
            "period",
            "kind",
            "crisis_passed",
            "crisis_assessed",
            "failed_checks",
            "data_doubts",
            "methodology_version",
            "raised_at",
            "withdrawn_at",
        ]


@extend_schema(summary=_("List alerts, latest period first"))
class Alerts(TenantApiView, generics.ListAPIView):
    model = Alert
    serializer_class = AlertSerializer
    filterset_class = AlertFilter
