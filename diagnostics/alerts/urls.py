from django.urls import path

from diagnostics.alerts.api import Alerts
from diagnostics.alerts.views import alerts

pages = [path("alerts/", alerts, name="alerts")]
api = [path("alerts/", Alerts.as_view(), name="api-alerts")]
