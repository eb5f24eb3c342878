"""Alerts and rules in plain words, for the pages and the mail alike."""

from django.utils.formats import date_format
from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from companies.common.ui import formats
from diagnostics.alerts.models import OVERDUE, Alert, AlertRule, Comparison
from diagnostics.methodology.current import page_methodology
from diagnostics.methods.alert_conditions import NEGATIVE_EQUITY, RISK_RISE
from diagnostics.methods.contract import Measure
from diagnostics.methods.indicators.built_in import Scale
from diagnostics.methods.measures import measures_of
from diagnostics.ratings.wording import title_of
from diagnostics.wording import format_apart, format_limit


def measure_of(rule: AlertRule) -> Measure:
    """Return the measure that a rule watches. One that has been removed is titled by its key."""
    gone = Measure(rule.indicator, rule.indicator, rule.indicator, Scale.FINE)
    return measures_of(page_methodology()).get(rule.indicator, gone)


def describe_rule(rule: AlertRule) -> str:
    measure = measure_of(rule)
    facts = {"indicator": _(measure.title), "limit": format_limit(measure, rule.threshold)}
    if rule.comparison == Comparison.BELOW:
        condition = _("%(indicator)s under %(limit)s") % facts
    else:
        condition = _("%(indicator)s over %(limit)s") % facts
    if rule.periods == 1:
        return condition
    return ngettext(
        "%(condition)s for %(count)s filing in a row",
        "%(condition)s for %(count)s filings in a row",
        rule.periods,
    ) % {"condition": condition, "count": rule.periods}


def headline(alert: Alert) -> str:
    if alert.rule:
        return alert.rule.name or describe_rule(alert.rule)
    if alert.kind == OVERDUE and alert.due_date:
        return _("The statements were due on %(date)s") % {
            "date": date_format(alert.due_date, "j E Y")
        }
    if alert.kind == NEGATIVE_EQUITY:
        return _("Liabilities exceed assets")
    if alert.kind == RISK_RISE:
        rise = formats.number(alert.value or 0)
        return _("The risk score has risen by %(points)s within a year") % {"points": rise}
    counts = {"passed": alert.crisis_passed, "assessed": alert.crisis_assessed}
    return _("%(passed)s of %(assessed)s checks pass") % counts


def particulars(alert: Alert) -> str:
    """Describe the figures behind the headline, or return "" if there is no more to say."""
    if alert.rule and alert.value is not None:
        value = format_apart(measure_of(alert.rule), alert.value, alert.rule.threshold)
        stood = _("Value: %(value)s") % {"value": value}
        return f"{describe_rule(alert.rule)}. {stood}" if alert.rule.name else stood
    if alert.kind == NEGATIVE_EQUITY and alert.value is not None:
        return _("Equity: %(amount)s") % {"amount": formats.money(alert.value)}
    if not alert.failed_checks or alert.kind in (NEGATIVE_EQUITY, RISK_RISE):
        return ""
    titles = ", ".join(title_of(key).lower() for key in alert.failed_checks.split())
    return _("Failed: %(checks)s") % {"checks": titles}
