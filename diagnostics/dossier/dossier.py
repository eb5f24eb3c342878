"""One company's history, opened at one filing."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, Protocol, Self, TypeVar

import numpy as np
from django.utils.translation import gettext

from companies.common.ui import formats
from companies.statements.checks import doubt_notices, doubts
from companies.statements.frames import Statements
from companies.statements.periods import QUARTERS_IN_YEAR, period_code
from diagnostics.methods.crisis.episodes import Episode, episodes_of
from diagnostics.methods.diagnosis import Histories
from diagnostics.methods.methodology import Methodology
from diagnostics.methods.peers.fit_record import FitRecord
from diagnostics.wording import title_in

Made = TypeVar("Made")


class Named(Protocol):
    """A company, stored or not. `str` gives its short name, and only a stored one has a `pk`."""

    identifier: Any
    name: Any
    pk: Any


class FilingResults(Protocol):
    """One filing's results: its `period` and `group`, and every method's results as attributes."""

    def __getattr__(self, name: str) -> Any: ...


@dataclass(frozen=True)
class Dossier:
    """One company's whole history, opened at the filing in `row`.

    It has no results among peers. `StoredDossier` reads them, and `ComputedDossier` computes them.
    """

    company: Named
    methodology: Methodology
    history: Histories
    row: int

    def without_hindsight(self) -> Self:
        """Return a copy with no filing after the open one."""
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
    def ratings_to_date(self) -> Sequence[FilingResults]:
        """Return the results of the company's filings in the open one's group, oldest first."""
        return []

    @property
    def rating(self) -> FilingResults | None:
        return next((r for r in self.ratings_to_date if r.period == self.period), None)

    @cached_property
    def doubts(self) -> list[str]:
        """Describe what is wrong with the open filing."""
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
    def group_fit(self) -> FitRecord | None:
        return None

    @property
    def is_confined(self) -> bool:
        """Return whether the reader may see only some companies, and so no sibling's figure."""
        return False

    def title(self, key: str) -> str:
        """Name an indicator in the active language."""
        return title_in(self.methodology.catalogue, key)

    def shared(self, make: Callable[["Dossier"], Made]) -> Made:
        """Return `make(self)`, computed once for all the parts of a page that need it."""
        made = vars(self).setdefault("_made", {})
        if make not in made:
            made[make] = make(self)
        return made[make]
