"""The calendar's periods, each with its dates and a count of its receipts."""

from dataclasses import dataclass
from datetime import date
from functools import cached_property

from django.db.models import QuerySet

from companies.deadlines.models import Schedule, running_period
from companies.deadlines.receipts import State, in_state
from companies.filings.models import Company, FilingPeriod
from companies.statements.periods import period_code, period_from_code


@dataclass(frozen=True, eq=False)
class CalendarPeriod:
    number: int
    due: date | None
    stored: FilingPeriod
    companies: QuerySet[Company]

    @property
    def code(self) -> str:
        return period_code(self.number)

    @property
    def has_ended(self) -> bool:
        return self.number < running_period()

    @property
    def is_closed(self) -> bool:
        return self.stored.closed_at is not None

    def in_state(self, state: str) -> QuerySet[Company]:
        return in_state(self.companies, state, self.number, self.due)

    @cached_property
    def counts(self) -> dict[str, int]:
        counted = (state for state in State if state != State.NOT_EXPECTED)
        return {state.value: self.in_state(state).count() for state in counted}


def calendar_periods(companies: QuerySet[Company], also: int | None = None) -> list[CalendarPeriod]:
    """Return the periods that have filings or a due date, the earliest first."""
    due_dates = Schedule.current().due_dates()
    stored = {period_from_code(period.code): period for period in FilingPeriod.objects.all()}
    return [
        CalendarPeriod(n, due_dates.get(n), stored.get(n) or FilingPeriod(), companies)
        for n in sorted({*due_dates, *stored, *([also] if also else [])})
    ]
