"""The overview's figures, for its page and its API."""

from collections.abc import Mapping
from dataclasses import dataclass, fields
from functools import cached_property

import django_filters
import pandas as pd
from django.utils.translation import gettext_lazy as _

from companies.common.db.bulk import select_frame
from companies.common.db.snapshots import snapshot
from companies.filings.listing import OfCompaniesFilter, PeriodFilter, RegionFilter
from companies.filings.regions import region_of
from companies.statements.frames import cells_of
from companies.statements.periods import QUARTERS_IN_YEAR, period_code, period_from_code
from diagnostics.methods.regional import summarise
from diagnostics.ratings.models import PeerGroup, Rating
from diagnostics.ratings.storage import RATING_KEY, peer_columns

_NUMBERS = ("revenue", "risk_score", "risk_grade")
_COLUMNS = (*RATING_KEY, "crisis_status", "risk_missing", *_NUMBERS)


class OverviewFilter(OfCompaniesFilter):
    period = PeriodFilter()
    region = RegionFilter()
    monitored = django_filters.BooleanFilter(label=_("Monitored"))


@dataclass(frozen=True)
class Industry:
    """An industry's figures, or with no `group` the total. What cannot be computed is None."""

    group: PeerGroup | None
    companies: int
    revenue: float | None
    risk_score: float | None
    high_risk_share: float | None
    revenue_at_risk: float | None
    flagged_share: float | None
    concentration: float | None
    leaders_share: float | None
    compared: int
    risk_change: float | None
    revenue_growth: float | None

    @property
    def revenue_in_millions(self) -> float | None:
        return self.revenue and self.revenue / 1000


FIGURES = [field.name for field in fields(Industry)[1:]]


@dataclass(frozen=True)
class Overview:
    """Every industry's figures at one period. `query` has the values of an `OverviewFilter`."""

    period: str
    query: Mapping[str, str]

    @cached_property
    def industries(self) -> list[Industry]:
        """List the industries, the riskiest first."""
        table = summarise(*self._results).sort_values("risk_score", ascending=False, kind="stable")
        return _rows(table, PeerGroup.objects.in_bulk(table.index.tolist()))

    @cached_property
    def total(self) -> Industry | None:
        now, year_ago = self._results
        # Distances from different industries' best are not on one scale.
        together = now.assign(group=0, distance_rating=float("nan"))
        return next(iter(_rows(summarise(together, year_ago), {})), None)

    @property
    def period_year_ago(self) -> str:
        return period_code(period_from_code(self.period) - QUARTERS_IN_YEAR)

    @cached_property
    def _results(self) -> tuple[pd.DataFrame, pd.DataFrame]:
        with snapshot():
            now, year_ago = self._filed_for(self.period), self._filed_for(self.period_year_ago)
            now = now.assign(**peer_columns(now, ["distance_rating"]))
        return now.set_index("company"), year_ago.set_index("company")

    def _filed_for(self, period: str) -> pd.DataFrame:
        filed = Rating.objects.filter(filing_period=period).alias(region=region_of("company__"))
        chosen = OverviewFilter({**self.query, "period": period}, filed).qs
        results = select_frame(chosen, **{name: name for name in _COLUMNS})
        return results.astype(dict.fromkeys(_NUMBERS, float)).drop_duplicates("company")


def _rows(table: pd.DataFrame, groups: Mapping[int, PeerGroup]) -> list[Industry]:
    columns = (cells_of(table[name]) for name in FIGURES)
    return [Industry(groups.get(pk), *row) for pk, *row in zip(table.index, *columns, strict=True)]
