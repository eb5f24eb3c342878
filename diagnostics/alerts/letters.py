"""Composes the emails about alerts."""

from collections.abc import Callable, Sequence

from django.db.models import QuerySet
from django.utils import timezone
from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from companies.common.ui import formats
from companies.filings.wording import describe_doubts
from companies.mail.models import Frequency, Subscription
from companies.mail.writing import Content, Entry, Section, link, write
from companies.organisations.models import Membership
from diagnostics.alerts.models import RISKIEST_FIRST, STANDING, WITHDRAWN, Alert, State, Withdrawal
from diagnostics.alerts.wording import headline, particulars
from diagnostics.labels import ALERT_KINDS
from diagnostics.methods.alert_conditions import NEGATIVE_EQUITY
from diagnostics.methods.crisis.checks import AlertKind

MOST_LISTED = 20
_TONES = {AlertKind.CRISIS: "crisis", NEGATIVE_EQUITY: "crisis", AlertKind.RECOVERED: "normal"}


def _entry(alert: Alert) -> Entry:
    doubt = alert.data_doubts and _("Data in doubt: %s") % describe_doubts(alert.data_doubts)
    said = ". ".join(filter(None, [headline(alert), particulars(alert), doubt]))
    return Entry(
        f"{alert.company}, {formats.period(alert.period)}",
        str(alert.get_withdrawal_reason_display()) if alert.withdrawn_at else said,
        link("alert", alert.pk),
        str(ALERT_KINDS[alert.kind]),
        "unknown" if alert.withdrawn_at else _TONES.get(alert.kind, "pre_crisis"),
    )


def _section(heading: str, alerts: QuerySet[Alert]) -> Section:
    listed = alerts.select_related("company", "rule").order_by(*RISKIEST_FIRST)[:MOST_LISTED]
    return Section(heading, [_entry(alert) for alert in listed], alerts.count() - len(listed))


def compose_news(joined: int, after: int, up_to: int) -> Content | None:
    """Compose the email for the batches past `after`, to `up_to`, or return None with no news.

    Alerts that still hold are listed, and those about the past are only counted.
    """
    raised = Alert.objects.filter(STANDING, raised_batch__gt=after, raised_batch__lte=up_to)
    raised = raised.exclude(state=State.RESOLVED)
    announced = Alert.objects.filter(announced_batch__gt=joined, announced_batch__lte=after)
    withdrawn = announced.filter(WITHDRAWN, withdrawn_batch__gt=after, withdrawn_batch__lte=up_to)
    current = raised.filter(is_ongoing=True)
    sections = [
        _section(_("Need attention"), current.exclude(kind=AlertKind.RECOVERED)),
        _section(_("Good news"), current.filter(kind=AlertKind.RECOVERED)),
        _section(_("No longer hold"), withdrawn.exclude(withdrawal_reason=Withdrawal.RECEIVED)),
    ]
    urgent, good, gone = (len(section.entries) + section.left_out for section in sections)
    past = raised.count() - urgent - good
    if not (urgent or good or gone or past):
        return None
    opening = _("The most serious come first.") if urgent > 1 else ""
    if past:
        sentence = ngettext(
            "%s alert about earlier periods was added to the history.",
            "%s alerts about earlier periods were added to the history.",
            past,
        )
        opening = f"{opening} {sentence % formats.number(past)}".strip()
    shown = [section for section in sections if section.entries]
    return Content(
        _subject(sections, urgent, good, gone), opening, _("Open the alerts"), link("alerts"), shown
    )


def _subject(sections: list[Section], urgent: int, good: int, gone: int) -> str:
    if urgent + good == 1:
        (only,) = sections[0].entries + sections[1].entries
        return f"{only.label} · {only.title}"
    if count := urgent + good:
        return ngettext("%s new alert", "%s new alerts", count) % formats.number(count)
    if gone:
        return ngettext("%s alert is withdrawn", "%s alerts are withdrawn", gone) % formats.number(
            gone
        )
    return _("The history of alerts has grown")


def email_assignee(member: Membership, alert_ids: Sequence[int], author: str, text: str) -> None:
    subscription, _new = Subscription.objects.get_or_create(member=member)
    if subscription.frequency != Frequency.NEVER:
        occasion = f"assigned {timezone.now().isoformat()}"
        write(subscription, occasion, _assignment(alert_ids, author, text))


def _assignment(alert_ids: Sequence[int], author: str, text: str) -> Callable[[], Content]:
    def compose() -> Content:
        count, opening = len(alert_ids), _("Assigned by %(author)s.") % {"author": author}
        return Content(
            ngettext("%s alert is assigned to you", "%s alerts are assigned to you", count) % count,
            f"{opening} {text}".strip(),
            _("Open the alerts"),
            link("alerts") + "?view=mine",
            [_section(_("Need attention"), Alert.objects.filter(pk__in=alert_ids))],
        )

    return compose
