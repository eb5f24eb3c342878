"""Export tables of alerts and own rules."""

from collections.abc import Iterable

from django.db.models import QuerySet
from django.utils.translation import gettext as _

from companies.common.tables.description import Figure, Table, moment, number, ratio, text, whole
from companies.filings.exports.companies import company_columns, doubts_column, reach_column
from diagnostics.alerts.models import Alert, AlertRule, Severity, State
from diagnostics.alerts.rules import watchable
from diagnostics.alerts.wording import describe_rule, headline, measure_of, particulars
from diagnostics.labels import ALERT_KINDS
from diagnostics.methods.crisis.checks import AlertKind
from diagnostics.sections.columns import kind_of, titled


def alerts_table(alerts: QuerySet[Alert], unread: QuerySet[Alert], view_title: object) -> Table:
    unread_ids = set(unread.values_list("pk", flat=True))
    severities, states = dict(Severity.choices), dict(State.choices)
    columns = [
        *company_columns("company."),
        text(_("Period"), "period"),
        titled(_("Kind"), "kind", ALERT_KINDS),
        text(_("What happened"), headline),
        text(_("Details"), particulars),
        number(_("Value"), "value"),
        text(
            _("Severity"), lambda a: "" if a.kind == AlertKind.RECOVERED else severities[a.severity]
        ),
        number(_("Risk score"), "risk_score"),
        text(_("State"), lambda a: _("Withdrawn") if a.withdrawn_at else states[a.state]),
        text(_("Still holds"), lambda alert: alert.is_ongoing and not alert.withdrawn_at),
        text(_("Assignee"), lambda alert: alert.assignee and alert.assignee.user.email),
        text(_("unread").capitalize(), lambda alert: alert.pk in unread_ids),
        doubts_column(),
        moment(_("Date raised"), "raised_at"),
        moment(_("Date withdrawn"), "withdrawn_at"),
        text(
            _("Why it was withdrawn"),
            lambda a: a.withdrawn_at and a.get_withdrawal_reason_display(),
        ),
    ]
    return Table(_("Alerts"), alerts, columns, [view_title])


def rules_table(listed: Iterable[AlertRule]) -> Table:
    rules, known = list(listed), watchable()
    columns = [
        text(_("Name"), "name"),
        text(_("Own rule"), describe_rule),
        ratio(_("Threshold"), lambda rule: Figure(rule.threshold, kind_of(measure_of(rule)))),
        reach_column(rules),
        whole(_("In breach now"), lambda rule: rule.breaches if rule.indicator in known else None),
        text(
            _("Reason"),
            lambda r: "" if r.indicator in known else _("Its indicator has been removed"),
        ),
    ]
    return Table(_("Own rules"), rules, columns)
