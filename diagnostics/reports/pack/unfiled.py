"""The pack's section on who has not filed, on the day of the report."""

from collections.abc import Iterator
from datetime import date

from django.db.models import Count, Min
from django.utils import timezone
from django.utils.formats import date_format
from django.utils.translation import gettext as _

from companies.common.pdf.document import Block, Column, Heading, Paragraph, Table, figures
from companies.common.ui import formats
from companies.common.ui.inline import Badge, Muted, Text
from companies.deadlines.models import Schedule
from companies.deadlines.receipts import yet_to_file
from companies.filings.models import Company
from companies.statements.periods import period_end, period_from_code
from diagnostics.alerts.models import OVERDUE, STANDING, Alert
from diagnostics.reports.pack.selection import Selection
from diagnostics.reports.phrases import named
from diagnostics.sections.phrases import left_out

_MOST_SHOWN = 60


def section(selection: Selection) -> Iterator[Block]:
    """List the companies with any overdue filing, then those yet to file for the period."""
    period, today = period_from_code(selection.period), timezone.localdate()
    due = Schedule.current().due_dates().get(period)
    late = Alert.objects.filter(STANDING, kind=OVERDUE, company__in=selection.companies)
    owing = late.values_list("company").annotate(Min("period"), Min("due_date"), Count("pk"))
    debts = sorted(owing, key=lambda debt: (debt[1], debt[0]))
    awaited = yet_to_file(selection.companies, period, due or period_end(period))
    others = awaited.exclude(pk__in=late.values("company")).order_by("search_text")
    debts += [(pk, selection.period, due, 1) for pk in others.values_list("pk", flat=True)]

    yield Heading(_("Who has not filed"))
    facts = {"date": date_format(today, "j E Y"), "count": formats.number(len(debts))}
    if not debts:
        yield Paragraph(_("On %(date)s, no filing is overdue or awaited for the period.") % facts)
        return
    yield Paragraph(
        _("Companies that have yet to file on %(date)s: %(count)s.") % facts, leads_in=True
    )
    companies = Company.objects.in_bulk([debt[0] for debt in debts[:_MOST_SHOWN]])
    columns = [Column(_("Company")), Column(_("Period"), 40), Column(_("Due date"), 36)]
    rows = [_row(companies[pk], *debt) for pk, *debt in debts[:_MOST_SHOWN]]
    yield Table([*columns, figures(_("Days late"), 26)], rows)
    yield from left_out(len(rows), len(debts))


def _row(company: Company, first: str, due: date | None, count: int) -> list[Text]:
    periods = formats.period(first)
    if count > 1:
        periods = _("%(name)s and %(count)s more") % {"name": periods, "count": count - 1}
    days = (timezone.localdate() - due).days if due else 0
    return [
        named(company),
        periods,
        date_format(due, "j E Y") if due else Muted(_("not set")),
        Badge(formats.number(days), "pre_crisis") if days > 0 else Badge(_("Awaited"), "unknown"),
    ]
