"""The portfolio: who is in crisis now, and every monitored company's history."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache

from django.db.models import Case, Count, F, FloatField, QuerySet, When
from django.db.models.functions import Cast, NullIf
from django.http import HttpResponse
from django.utils.translation import gettext as _

from companies.filings.models.companies import matching
from companies.organisations.access import TenantRequest, requires
from companies.organisations.models import Role
from config.ui import formats
from config.ui.paging import paginate
from config.ui.rendering import page_or_fragment, wants_fragment
from diagnostics.labels import STATUSES
from diagnostics.methodology.current import page_methodology
from diagnostics.methods.crisis import FLAGGED, Status
from diagnostics.ratings.models import GroupFit, Rating

HEAT_MAP_PERIODS = 24
MOST_URGENT = 6


def latest_ratings() -> QuerySet[Rating]:
    """Each monitored company at its latest filing, the most troubled first, then the largest."""
    status = Case(*(When(crisis_status=key, then=rank) for rank, key in enumerate(STATUSES)))
    share_passed = Cast("crisis_passed", FloatField()) / NullIf("crisis_assessed", 0)
    latest = Rating.objects.filter(is_latest=True, monitored=True)
    return latest.select_related("company", "group").order_by(
        status, "-period", share_passed, F("revenue").desc(nulls_last=True), "company"
    )


@requires(Role.VIEWER)
def portfolio(request: TenantRequest) -> HttpResponse:
    shown = latest_ratings().filter(matching(request.GET.get("q", ""), "company__"))
    if request.GET.get("status") in STATUSES:
        shown = shown.filter(crisis_status=request.GET["status"])
    page = paginate(request, shown)
    filed = GroupFit.objects.filter(monitored__gt=0).values_list("period", flat=True)
    periods = sorted(filed.distinct())[-HEAT_MAP_PERIODS:]
    context: dict[str, object] = {
        "page": page,
        "periods": periods,
        "rows": _heat_map(list(page), periods),
        "checks": page_methodology().crisis.checks,
    }
    if not wants_fragment(request):
        context |= _overview()
    return page_or_fragment(request, "ratings/portfolio/page.html", context)


def _overview() -> dict[str, object]:
    latest = latest_ratings()
    counts = dict(latest.order_by().values_list("crisis_status").annotate(Count("pk")))
    total = sum(counts.values())
    return {
        "total": total,
        "tiles": [
            (status, counts.get(status, 0), counts.get(status, 0) / (total or 1))
            for status in STATUSES
        ],
        "flagged": sum(counts.get(status, 0) for status in FLAGGED),
        "urgent": list(latest.filter(crisis_status__in=FLAGGED)[:MOST_URGENT]),
    }


@dataclass(frozen=True)
class Cell:
    period: str
    starts_year: bool
    title: str
    status: str = ""
    text: str = ""


def _heat_map(latest: Sequence[Rating], periods: list[str]) -> list[tuple[Rating, list[Cell]]]:
    own = Rating.objects.filter(
        company__in=[r.company_id for r in latest], filing_period=F("period")
    )
    fields = ("company", "period", "crisis_status", "crisis_passed", "crisis_assessed")
    results = {(row[0], row[1]): row[2:] for row in own.values_list(*fields)}
    first_of_year = {period[:4]: period for period in reversed(periods)}.values()

    @cache
    def cell(period: str, result: tuple[str, int, int] | None) -> Cell:
        when, starts_year = formats.period(period), period in first_of_year
        if result is None:
            return Cell(period, starts_year, f"{when}: " + _("not filed"))
        status, passed, assessed = result
        score = _("%(passed)s of %(assessed)s checks pass") % {
            "passed": passed,
            "assessed": assessed,
        }
        text = "?" if status == Status.UNKNOWN else str(passed)
        return Cell(period, starts_year, f"{when}: {STATUSES[status]}, {score}", status, text)

    return [(r, [cell(p, results.get((r.company_id, p))) for p in periods]) for r in latest]
