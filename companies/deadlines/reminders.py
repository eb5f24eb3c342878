"""Reminds the members who can file of which of their companies have not filed yet."""

from datetime import date
from functools import partial

from django.utils import timezone
from django.utils.formats import date_format
from django.utils.translation import gettext as _

from companies.common.ui import formats
from companies.deadlines.receipts import monitored_companies, yet_to_file
from companies.filings.models import FilingPeriod
from companies.mail.models import Subscription
from companies.mail.writing import Content, Entry, Section, link, write
from companies.statements.periods import period_code

MOST_LISTED = 30


def remind(period: int, due: date, occasion: str) -> int:
    """Queue reminder emails for a period, and return how many were queued."""
    if period_code(period) in FilingPeriod.closed_codes():
        return 0
    readers = (s for s in Subscription.of_everyone().filter(reminders=True) if s.member.can_edit)
    occasion = f"reminder {period_code(period)} {occasion}"
    return sum(write(reader, occasion, partial(_compose, period, due)) for reader in readers)


def _compose(period: int, due: date) -> Content | None:
    owing = yet_to_file(monitored_companies(), period, due).order_by("search_text")
    entries = [Entry(str(c), c.identifier, link("company", c.pk)) for c in owing[:MOST_LISTED]]
    if not entries:
        return None
    facts = {"period": formats.period(period), "date": date_format(due, "j E Y")}
    if due < timezone.localdate():
        opening = _("The statements for %(period)s were due on %(date)s.")
    else:
        opening = _("The statements for %(period)s are due on %(date)s.")
    return Content(
        _("Statements for %(period)s are awaited") % facts,
        opening % facts,
        _("Import statements"),
        link("imports"),
        [Section(_("Yet to file"), entries, owing.count() - len(entries))],
    )
