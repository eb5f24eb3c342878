from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache

from django.db.models import F
from django.utils.translation import gettext as _

from companies.common.ui import formats
from diagnostics.labels import STATUSES
from diagnostics.methods.crisis.checks import Status
from diagnostics.ratings.models import Rating


@dataclass(frozen=True)
class Cell:
    period: str
    starts_year: bool
    title: str
    status: str = ""
    text: str = ""


def heat_map(latest: Sequence[Rating], periods: list[str]) -> list[tuple[Rating, list[Cell]]]:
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
