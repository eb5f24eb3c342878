from dataclasses import dataclass
from functools import cached_property

import numpy as np

from companies.statements.frames import Flags, Floats, Positions
from companies.statements.periods import QUARTERS_IN_YEAR
from diagnostics.methods.numerics import Indicators, count_runs

# Filings without revenue weigh nothing beside others, and the same among themselves.
_LEAST_WEIGHT = 1e-30


@dataclass(frozen=True)
class GroupRows:
    """All the filings of one peer group, by company and then by period.

    `in_fit` is false for the companies that are rated, but kept out of norms and fits.
    """

    companies: Positions
    periods: Positions
    revenue: Floats
    in_fit: Flags
    indicators: Indicators

    def __len__(self) -> int:
        return len(self.periods)

    @cached_property
    def weights(self) -> Floats:
        return np.fmax(self.revenue, _LEAST_WEIGHT)

    @cached_property
    def company_years(self) -> Positions:
        return self.companies * 10_000 + self.periods // QUARTERS_IN_YEAR

    def distinct_periods(self) -> list[int]:
        periods: list[int] = np.unique(self.periods).tolist()
        return periods

    def count_companies(self, rows: Flags) -> int:
        return count_runs(self.companies[rows])
