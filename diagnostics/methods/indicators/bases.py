"""Year-to-date flows turned into yearly rates, and balances averaged over the same window."""

from abc import ABC, abstractmethod
from collections import deque
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
import pandas as pd

from companies.statements.frames import Flags, Floats, Positions, Statements, is_among, net
from companies.statements.lines import NAMED_LINES
from companies.statements.periods import QUARTERS_IN_YEAR, year_end_before

_PERIODS_PER_COMPANY = 100_000


class Timeline:
    """Finds a company's other filings. The filings must be in order."""

    def __init__(self, filings: pd.DataFrame, companies: pd.Index | None = None) -> None:
        self.periods: Positions = filings["period"].to_numpy(dtype=np.intp)
        self.quarters = self.periods % QUARTERS_IN_YEAR + 1
        self.last_year_end = year_end_before(self.periods)
        if companies is None:
            self.companies, self.identifiers = pd.factorize(filings["company"])
        else:
            self.companies, self.identifiers = (
                companies.get_indexer(pd.Index(filings["company"])),
                companies,
            )
        self._keys = self.companies * _PERIODS_PER_COMPANY + self.periods
        self._searches: deque[tuple[Positions, tuple[Positions, Flags]]] = deque(maxlen=4)

    def __len__(self) -> int:
        return len(self.periods)

    def at(self, values: Floats, periods: Positions, among: "Timeline | None" = None) -> Floats:
        """Look up each filing's company's value at another period, or NaN.

        `values` are those of `among`, if it is given.
        """
        found, exists = (among or self)._find(self._keys - self.periods + periods)
        return np.where(exists, values[found], np.nan)

    def _find(self, wanted: Positions) -> tuple[Positions, Flags]:
        """Find the keys' positions, and whether each exists.

        Hundreds of figures look back to the same few periods, so the last searches are kept.
        """
        for asked, answer in self._searches:
            if np.array_equal(asked, wanted):
                return answer
        found = np.searchsorted(self._keys, wanted).clip(max=len(self) - 1)
        self._searches.appendleft((wanted, answer := (found, self._keys[found] == wanted)))
        return answer

    def first_of_run(self, flags: Flags) -> Positions:
        """Find where each flagged filing's run starts. A missing annual filing breaks a run."""
        adjoins = (self.companies == np.roll(self.companies, 1)) & (
            np.roll(self.periods, 1) >= self.last_year_end
        )
        continues = flags & adjoins & np.roll(flags, 1)
        return np.maximum.accumulate(np.where(continues, 0, np.arange(len(self))))

    def last_before(self, flags: Flags) -> Positions:
        """Return the position of the company's last flagged filing before each one, or -1."""
        last = np.maximum.accumulate(np.where(flags, np.arange(len(self)), -1))
        before = np.append(-1, last)[:-1]
        return np.where(self.companies[before] == self.companies, before, -1)

    def span_opening(self, known: np.ndarray) -> Positions:
        """Return the year's last earlier period with a known value, else the last year's end."""
        last_known = np.maximum.accumulate(np.where(known, self._keys, -1))
        earlier = np.concatenate([[-1], last_known])[:-1]
        return np.maximum(earlier - self._keys + self.periods, self.last_year_end)


@dataclass(frozen=True)
class Window:
    """A flow at its yearly rate, and the period at whose end its window opens."""

    rate: Floats
    opening: Positions


Figure = Callable[["Basis"], Floats]


class Basis(ABC):
    """Gives filings' balances, and their flows at a yearly rate.

    `support` has lone opening balances and last year's flows, which serve but are not rated.
    """

    def __init__(
        self,
        statements: Statements,
        support: Statements | None = None,
        companies: pd.Index | None = None,
    ) -> None:
        self.statements = statements
        self.timeline = Timeline(statements.filings, companies)
        self._windows: dict[str, Window] = {}
        self._support: Basis | None = None
        if support:
            ours = support.take(is_among(support.filings["company"], self.timeline.identifiers))
            self._support = type(self)(ours, None, self.timeline.identifiers) if ours else None

    def earlier(self, figure: Figure, periods: Positions) -> Floats:
        """Return a figure as it was filed for other periods."""
        found = self.timeline.at(figure(self), periods)
        if self._support is None:
            return found
        supplied = self.timeline.at(figure(self._support), periods, self._support.timeline)
        return np.where(np.isnan(found), supplied, found)

    def filed(self, item: str) -> Floats:
        return self.statements.line(NAMED_LINES[item].code)

    def amount(self, item: str) -> Floats:
        """Return a closing balance, or a flow at its yearly rate."""
        return self.window(item).rate if NAMED_LINES[item].is_flow else self.filed(item)

    def window(self, flow: str) -> Window:
        if flow not in self._windows:
            self._windows[flow] = self._window(flow)
        return self._windows[flow]

    def opening(self, balance: Figure, flow: str) -> Floats:
        return self.earlier(balance, self.window(flow).opening)

    def average(self, balance: Figure, flow: str) -> Floats:
        opening, closing = self.opening(balance, flow), balance(self)
        return np.where(np.isnan(opening), closing, net(opening, closing) / 2)

    @abstractmethod
    def _window(self, flow: str) -> Window: ...


class Span(Basis):
    """Takes a flow since the year's previous filing that knows it, else since 1 January."""

    def _window(self, flow: str) -> Window:
        time, year_to_date = self.timeline, self.filed(flow)
        opening = time.span_opening(~np.isnan(year_to_date))
        before = np.where(opening == time.last_year_end, 0.0, time.at(year_to_date, opening))
        return Window(
            net(year_to_date, -before) * QUARTERS_IN_YEAR / (time.periods - opening), opening
        )


class Trailing(Basis):
    """Takes a flow over the last twelve months where the filings allow, else the year to date."""

    def _window(self, flow: str) -> Window:
        time, year_to_date = self.timeline, self.filed(flow)
        if (time.quarters == QUARTERS_IN_YEAR).all():
            return Window(year_to_date, time.last_year_end)
        year_ago = time.periods - QUARTERS_IN_YEAR
        last_year, same_months = (
            self.earlier(lambda b: b.filed(flow), when) for when in (time.last_year_end, year_ago)
        )
        twelve_months = net(year_to_date, last_year, -same_months)
        whole = ~np.isnan(twelve_months) & (time.quarters < QUARTERS_IN_YEAR)
        return Window(
            np.where(whole, twelve_months, year_to_date * QUARTERS_IN_YEAR / time.quarters),
            np.where(whole, year_ago, time.last_year_end),
        )
