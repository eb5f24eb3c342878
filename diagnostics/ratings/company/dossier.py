from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, Self

import numpy as np
from django.db.models import F
from django.utils.translation import gettext

from companies.common.ui import formats
from companies.filings.loading import current_filings, load_statements
from companies.filings.models import Company
from companies.statements.checks import doubt_notices, doubts
from companies.statements.frames import Statements
from companies.statements.periods import QUARTERS_IN_YEAR, parse_period, period_code
from diagnostics.methodology.current import page_methodology
from diagnostics.methods.crisis.episodes import Episode, episodes_of
from diagnostics.methods.diagnosis import Histories
from diagnostics.methods.methodology import Methodology
from diagnostics.ratings.models import GroupFit, Rating
from diagnostics.ratings.storage import with_peer_results


@dataclass(frozen=True)
class Dossier:
    """One company's whole history, opened at the filing in `row`."""

    company: Company
    methodology: Methodology
    history: Histories
    row: int

    @classmethod
    def open(cls, company: Company, period_text: str) -> "Dossier | None":
        """At the latest filing up to that period, or the latest of all. None if there is none."""
        statements = load_statements(current_filings().filter(company=company))
        methodology = page_methodology()
        history = Histories(statements, methodology)
        periods = history.timeline.periods
        if not len(periods):
            return None
        until = parse_period(period_text) or periods[-1]
        return cls(company, methodology, history, max(int(np.sum(periods <= until)) - 1, 0))

    def without_hindsight(self) -> Self:
        """The same, with no filing after the open one."""
        settled = self.history.settled
        known = Statements.concat([settled.filings, settled.support, settled.restating])
        to_date = known.take(known.filings["period"].to_numpy() <= self.periods[self.row])
        return replace(self, history=Histories(to_date, self.methodology))

    @cached_property
    def periods(self) -> list[int]:
        periods: list[int] = self.history.timeline.periods.tolist()
        return periods

    @property
    def period_codes(self) -> list[str]:
        return [period_code(period) for period in self.periods]

    @property
    def period(self) -> str:
        return period_code(self.periods[self.row])

    @property
    def is_latest(self) -> bool:
        return self.row == len(self.periods) - 1

    @property
    def row_year_ago(self) -> int | None:
        year_ago = self.periods[self.row] - QUARTERS_IN_YEAR
        return self.periods.index(year_ago) if year_ago in self.periods else None

    @property
    def period_year_ago(self) -> str:
        return "" if self.row_year_ago is None else period_code(self.periods[self.row_year_ago])

    @cached_property
    def filing(self) -> dict[Any, Any]:
        return self.history.filings.iloc[self.row].to_dict()

    @cached_property
    def crisis(self) -> dict[Any, Any]:
        return self.history.crisis.iloc[self.row].to_dict()

    @cached_property
    def episodes(self) -> list[Episode]:
        return episodes_of(self.history.crisis, self.periods)

    @cached_property
    def ratings_to_date(self) -> list[Rating]:
        """Results in the open filing's group that have caught up with filings and methodology."""
        filing_ids = self.history.filings["filing_id"][: self.row + 1].tolist()
        stored = self.company.ratings.filter(
            group__key=self.history.groups[self.row],
            filing__in=filing_ids,
            filing_period=F("period"),
            methodology_version=self.methodology.version,
        )
        return with_peer_results(stored.select_related("group").order_by("period"))

    @property
    def rating(self) -> Rating | None:
        return next((r for r in self.ratings_to_date if r.period == self.period), None)

    @cached_property
    def doubts(self) -> list[str]:
        """What is wrong with the open filing."""
        wanted = np.arange(len(self.periods)) == self.row
        return [
            n.message(gettext, formats.amount) for n in doubt_notices(self.history.settled, wanted)
        ]

    @cached_property
    def doubt_codes(self) -> str:
        return str(doubts(self.history.settled)[self.row])

    @property
    def is_excluded(self) -> bool:
        return self.company.identifier in self.methodology.excluded

    @cached_property
    def group_fit(self) -> GroupFit | None:
        return self.rating.group.fits.filter(period=self.period).first() if self.rating else None
