from django.urls import path

from diagnostics.alerts.api.alerts import AlertActions, AlertDetail, Alerts
from diagnostics.alerts.api.reading import MarkRead, UnreadAlerts
from diagnostics.alerts.api.rules import RuleDetail, Rules
from diagnostics.alerts.views import detail, inbox, rules

pages = [
    path("alerts/", inbox.alerts, name="alerts"),
    path("alerts/work/", inbox.work, name="alerts-work"),
    path("alerts/read/", inbox.read_all, name="alerts-read"),
    path("alerts/<int:pk>/", detail.alert, name="alert"),
    path("alerts/rules/", rules.rules, name="alert-rules"),
    path("alerts/rules/new/", rules.edit_rule, name="alert-rule-add"),
    path("alerts/rules/<int:pk>/", rules.edit_rule, name="alert-rule"),
]
api = [
    path("alerts/", Alerts.as_view(), name="api-alerts"),
    path("alerts/actions/", AlertActions.as_view(), name="api-alert-actions"),
    path("alerts/unread/", UnreadAlerts.as_view(), name="api-alerts-unread"),
    path("alerts/read/", MarkRead.as_view(), name="api-alerts-read"),
    path("alerts/<int:pk>/", AlertDetail.as_view(), name="api-alert"),
    path("alert-rules/", Rules.as_view(), name="api-alert-rules"),
    path("alert-rules/<int:pk>/", RuleDetail.as_view(), name="api-alert-rule"),
]
