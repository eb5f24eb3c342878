"""Which monitored companies have filed for a period, and whether in time."""

from collections.abc import Mapping
from dataclasses import dataclass
from datetime import date

from django.db.models import Exists, OuterRef, Q, QuerySet, TextChoices
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from companies.filings.models import Cadence, Company, Filing
from companies.filings.regions import region_of
from companies.statements.periods import period_code, period_end, quarter_of


class State(TextChoices):
    MISSING = "missing", _("Missing")
    AWAITED = "awaited", _("Awaited")
    LATE = "late", _("Received late")
    RECEIVED = "received", _("Received")
    NOT_EXPECTED = "not_expected", _("Not expected")


def monitored_companies() -> QuerySet[Company]:
    return Company.objects.filter(monitored=True, is_listed=True).alias(region=region_of())


def own_filings() -> QuerySet[Filing]:
    """Return the filings that count as received: not comparatives, bare notes or undone ones."""
    return Filing.objects.filter(comparative_of=0, is_bare=False, source__undone_at=None)


def must_file(period: int, due: date) -> Q:
    """Return a filter for the companies that must file for the period.

    They have filed before, or were added by the due date and have never filed.
    """
    filed = own_filings().filter(company=OuterRef("pk"))
    earlier = filed.filter(period__code__lt=period_code(period))
    has_begun = Q(Exists(earlier)) | (~Q(Exists(filed)) & Q(added_at__date__lte=due))
    if quarter_of(period) == 4:
        return has_begun & ~Q(cadence=Cadence.NEVER)
    has_filed_quarters = Q(Exists(earlier.exclude(period__code__endswith="Q4")))
    is_quarterly = Q(cadence=Cadence.QUARTERLY) | Q(has_filed_quarters, cadence=Cadence.AS_BEFORE)
    return has_begun & is_quarterly


def yet_to_file(companies: QuerySet[Company], period: int, due: date) -> QuerySet[Company]:
    filed = own_filings().filter(company=OuterRef("pk"), period__code=period_code(period))
    return companies.filter(must_file(period, due), ~Exists(filed))


@dataclass(frozen=True)
class Receipt:
    period: str
    state: State
    due: date | None
    received: date | None

    @property
    def days_late(self) -> int:
        return ((self.received or timezone.localdate()) - self.due).days if self.due else 0


def receipts(
    company_ids: list[int], periods: list[int], due_dates: Mapping[int, date]
) -> dict[int, list[Receipt]]:
    """Return each company's receipt for each period, by first upload. Pass few companies."""
    filings = own_filings().filter(
        company__in=company_ids, period__code__in=list(map(period_code, periods))
    )
    arrivals = filings.order_by("-revision").values_list(
        "company", "period__code", "source__accepted_at"
    )
    received = {(pk, code): timezone.localdate(moment) for pk, code, moment in arrivals}
    found: dict[int, list[Receipt]] = {pk: [] for pk in company_ids}
    companies, today = monitored_companies().filter(pk__in=company_ids), timezone.localdate()
    for period in periods:
        code, due = period_code(period), due_dates.get(period)
        owing = yet_to_file(companies, period, due or period_end(period))
        owing_ids = set(owing.values_list("pk", flat=True))
        for pk, row in found.items():
            day = received.get((pk, code))
            is_past = due is not None and (day or today) > due
            if day:
                state = State.LATE if is_past else State.RECEIVED
            elif pk in owing_ids:
                state = State.MISSING if is_past else State.AWAITED
            else:
                state = State.NOT_EXPECTED
            row.append(Receipt(code, state, due, day))
    return found


def in_state(
    companies: QuerySet[Company], state: str, period: int, due: date | None
) -> QuerySet[Company]:
    """Return the companies whose receipt for the period is in the given state."""
    if state in (State.MISSING, State.AWAITED):
        is_past = due is not None and due < timezone.localdate()
        owing = yet_to_file(companies, period, due or period_end(period))
        return owing if is_past == (state == State.MISSING) else companies.none()
    filed = own_filings().filter(company=OuterRef("pk"), period__code=period_code(period))
    in_time = filed.filter(source__accepted_at__date__lte=due) if due else filed
    if state == State.LATE:
        return companies.filter(Exists(filed), ~Exists(in_time))
    return companies.filter(Exists(in_time))
