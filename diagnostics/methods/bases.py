"""Year-to-date flows turned into yearly rates, and balances averaged over the same window."""

from abc import ABC, abstractmethod
from dataclasses import dataclass

import numpy as np
import pandas as pd

from companies.statements.frames import Floats, Positions, Statements, net
from companies.statements.lines import NAMED_LINES
from companies.statements.periods import QUARTERS_IN_YEAR

_PERIODS_PER_COMPANY = 100_000


class Timeline:
    """Finds a company's other filings. The filings must be in order."""

    def __init__(self, filings: pd.DataFrame) -> None:
        self.periods: Positions = filings["period"].to_numpy(dtype=np.intp)
        self.quarters = self.periods % QUARTERS_IN_YEAR + 1
        self.last_year_end = self.periods - self.quarters
        self.companies = pd.factorize(filings["company"])[0]
        self._keys = self.companies * _PERIODS_PER_COMPANY + self.periods

    def __len__(self) -> int:
        return len(self.periods)

    def at(self, values: Floats, periods: Positions) -> Floats:
        """For each filing, its company's value at another period, or NaN."""
        wanted = self._keys - self.periods + periods
        found = np.searchsorted(self._keys, wanted).clip(max=len(self) - 1)
        return np.where(self._keys[found] == wanted, values[found], np.nan)

    def span_opening(self, known: np.ndarray) -> Positions:
        """The year's last earlier period at which something is known, else the last year's end."""
        last_known = np.maximum.accumulate(np.where(known, self._keys, -1))
        earlier = np.concatenate([[-1], last_known])[:-1]
        return np.maximum(earlier - self._keys + self.periods, self.last_year_end)


@dataclass(frozen=True)
class Window:
    """A flow at its yearly rate, and the period at whose end its window opens."""

    rate: Floats
    opening: Positions


class Basis(ABC):
    def __init__(self, statements: Statements) -> None:
        self.statements = statements
        self.timeline = Timeline(statements.filings)
        self._windows: dict[str, Window] = {}

    def filed(self, item: str) -> Floats:
        return self.statements.line(NAMED_LINES[item].code)

    def amount(self, item: str) -> Floats:
        """A closing balance, or a flow at its yearly rate."""
        return self.window(item).rate if NAMED_LINES[item].is_flow else self.filed(item)

    def window(self, flow: str) -> Window:
        if flow not in self._windows:
            self._windows[flow] = self._window(self.filed(flow))
        return self._windows[flow]

    def opening(self, balance: Floats, flow: str) -> Floats:
        return self.timeline.at(balance, self.window(flow).opening)

    def average(self, balance: Floats, flow: str) -> Floats:
        opening = self.opening(balance, flow)
        return np.where(np.isnan(opening), balance, net(opening, balance) / 2)

    @abstractmethod
    def _window(self, year_to_date: Floats) -> Window: ...


class Span(Basis):
    """The time since the year's previous filing that knows the flow, else since 1 January."""

    def _window(self, year_to_date: Floats) -> Window:
        time = self.timeline
        opening = time.span_opening(~np.isnan(year_to_date))
        before = np.where(opening == time.last_year_end, 0.0, time.at(year_to_date, opening))
        return Window(
            net(year_to_date, -before) * QUARTERS_IN_YEAR / (time.periods - opening), opening
        )


class Trailing(Basis):
    """The last twelve months where the filings give them, else the year to date."""

    def _window(self, year_to_date: Floats) -> Window:
        time = self.timeline
        year_ago = time.periods - QUARTERS_IN_YEAR
        last_year = time.at(year_to_date, time.last_year_end)
        twelve_months = net(year_to_date, last_year, -time.at(year_to_date, year_ago))
        whole = ~np.isnan(twelve_months) & (time.quarters < QUARTERS_IN_YEAR)
        return Window(
            np.where(whole, twelve_months, year_to_date * QUARTERS_IN_YEAR / time.quarters),
            np.where(whole, year_ago, time.last_year_end),
        )
