"""The filing calendar, as it is exported."""

from collections.abc import Callable
from typing import Any, NamedTuple

from django.db.models import QuerySet
from django.utils.translation import gettext as _

from companies.common.tables.description import Column, Kind, Table, in_batches, joined
from companies.deadlines.overview import CalendarPeriod
from companies.deadlines.receipts import Receipt, State, receipts
from companies.filings.exports.companies import company_columns
from companies.filings.models import Company


class _Row(NamedTuple):
    company: Company
    receipts: list[Receipt]


def calendar_table(companies: QuerySet[Company], shown: list[CalendarPeriod]) -> Table:
    due_dates = {period.number: period.due for period in shown if period.due}

    def fill(batch: list[Company]) -> list[_Row]:
        found = receipts([c.pk for c in batch], [period.number for period in shown], due_dates)
        return [_Row(company, found[company.pk]) for company in batch]

    columns = company_columns("company.")
    for index, period in enumerate(shown):
        columns += _period_columns(period, index)
    return Table(_("Filing calendar"), in_batches(companies, fill), columns, [shown[-1].code])


def _period_columns(period: CalendarPeriod, index: int) -> list[Column]:
    def column(kind: Kind, title: str, read: Callable[[Receipt], Any]) -> Column:
        return Column(kind, joined(period.code, title), lambda row: read(row.receipts[index]))

    columns = [
        column(Kind.TEXT, _("Status"), lambda receipt: receipt.state.label),
        column(Kind.DATE, _("Date received"), lambda receipt: receipt.received),
    ]
    if period.due:
        late = (State.LATE, State.MISSING)
        columns += [
            column(Kind.DATE, _("Due date"), lambda receipt: receipt.due),
            column(Kind.WHOLE, _("Days late"), lambda r: r.days_late if r.state in late else None),
        ]
    return columns
