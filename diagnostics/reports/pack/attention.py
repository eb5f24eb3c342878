"""The pack's section on who needs attention, and why."""

from collections import defaultdict
from collections.abc import Iterator

from django.db.models import Exists, OuterRef, Q, QuerySet
from django.utils.translation import gettext as _

from companies.common.pdf.document import Block, Column, Heading, Note, Paragraph, Table
from companies.common.ui import formats
from companies.common.ui.inline import Remark, Text
from companies.filings.wording import describe_doubts
from diagnostics.alerts.models import OVERDUE, STANDING, Alert
from diagnostics.alerts.wording import headline
from diagnostics.methods.crisis.checks import FLAGGED, AlertKind
from diagnostics.methods.risk.model import WARNING_GRADE
from diagnostics.ratings.models import Rating
from diagnostics.ratings.wording import title_of
from diagnostics.reports.pack.selection import Selection
from diagnostics.reports.phrases import named, score_badge
from diagnostics.sections.phrases import left_out, sentences, status_badge, with_stop

_MOST_SHOWN = 30


def _other_alerts(selection: Selection) -> QuerySet[Alert]:
    """Return the alerts that a status does not imply: raised at the period, or holding since."""
    holds = Q(period=selection.period) | Q(period__lt=selection.period, is_ongoing=True)
    return Alert.objects.filter(STANDING, holds).exclude(kind__in=(OVERDUE, *AlertKind))


def at_risk(selection: Selection) -> QuerySet[Rating]:
    """Return the ratings that are flagged, high in risk or have an alert, the riskiest first."""
    has_alert = Exists(_other_alerts(selection).filter(company=OuterRef("company")))
    is_warned_of = Q(crisis_status__in=FLAGGED) | Q(known_risk_grade__gte=WARNING_GRADE)
    return selection.latest.filter(is_warned_of | Q(has_alert))


def section(selection: Selection, ratings: QuerySet[Rating]) -> Iterator[Block]:
    yield Heading(_("Who needs attention"))
    shown = list(ratings[:_MOST_SHOWN])
    if not shown:
        yield Paragraph(_("No company is flagged, has a high risk score or has an alert."))
        return
    alerts = defaultdict(list)
    theirs = _other_alerts(selection).filter(company__in=[r.company_id for r in shown])
    for alert in theirs.select_related("rule").order_by("kind", "pk"):
        alerts[alert.company_id].append(headline(alert))
    columns = [Column(_("Risk"), 12), Column(_("Company"), 48), Column(_("Status"), 30)]
    rows = [_row(rating, alerts[rating.company_id], selection.period) for rating in shown]
    yield Table([*columns, Column(_("Why"))], rows)
    yield Note(_("Those that are flagged, have a high risk score or have an alert, by risk score."))
    yield from left_out(len(shown), ratings.count())


def _row(rating: Rating, alerts: list[str], period: str) -> list[Text]:
    since = ""
    if rating.episode_start:
        since = _("flagged since %(period)s") % {"period": formats.period(rating.episode_start)}
    return [
        score_badge(rating),
        named(rating.company),
        (status_badge(rating.crisis_status), Remark(since)),
        (_reasons(rating, alerts), Remark(_failed(rating)), Remark(_reservations(rating, period))),
    ]


def _reasons(rating: Rating, alerts: list[str]) -> str:
    reasons = list(dict.fromkeys(alerts))
    if rating.crisis_status in FLAGGED:
        counts = {"passed": rating.crisis_passed, "assessed": rating.crisis_assessed}
        reasons.append(_("%(passed)s of %(assessed)s checks pass") % counts)
    return sentences(*map(with_stop, reasons or [_("Its risk score is high")]))


def _failed(rating: Rating) -> str:
    failed = ", ".join(title_of(key).lower() for key in rating.failed_checks.split())
    return _("Failed: %(checks)s") % {"checks": failed} if failed else ""


def _reservations(rating: Rating, period: str) -> str:
    last_filed = _("last filed for %(period)s") % {"period": formats.period(rating.period)}
    is_borrowed = rating.risk_score is None and rating.known_risk_score is not None
    remarks = (
        last_filed if rating.period != period else "",
        _("the score is that of an earlier filing") if is_borrowed else "",
        rating.data_doubts and _("data in doubt") + ": " + describe_doubts(rating.data_doubts),
    )
    return "; ".join(filter(None, remarks))
