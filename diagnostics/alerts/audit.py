from django.utils.translation import gettext_lazy as _

from companies.audit.subjects import Subject, Value, audited, choice
from companies.filings.audit import company_name, reach
from diagnostics.alerts.models import Alert, AlertEvent, AlertRule, State
from diagnostics.alerts.wording import describe_rule

_CONDITION = ("indicator", "comparison", "threshold", "periods")


def _alert_name(alert: Alert) -> str:
    return f"{company_name(alert.company)}, {alert.period}"


def _rule_name(rule: AlertRule) -> str:
    return "" if rule.removed_at else rule.name or f"#{rule.pk}"


_ALERT = {
    "state": choice(_("State"), State.choices),
    "assignee": Value(_("Assignee"), read=lambda alert: alert.assignee and str(alert.assignee)),
}
_RULE = {
    "name": Value(_("Name")),
    "condition": Value(
        _("Condition"),
        lambda condition: describe_rule(AlertRule(**condition)),
        lambda rule: {name: getattr(rule, name) for name in _CONDITION},
    ),
    "reach": reach(_("Companies")),
}

audited(
    Alert,
    Subject(
        "alert",
        _("Alert"),
        _alert_name,
        _ALERT,
        related=["company", "assignee__user"],
        page="alert",
    ),
)
audited(
    AlertEvent,
    Subject(
        "comment",
        _("Comment on an alert"),
        lambda event: event.text and _alert_name(event.alert),
        {"text": Value(_("Comment"))},
        related=["alert__company"],
    ),
)
audited(AlertRule, Subject("rule", _("Own rule"), _rule_name, _RULE, columns=["removed_at"]))
