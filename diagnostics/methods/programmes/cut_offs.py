"""The score that decides each company's outcome. Everything here is in ranking order."""

import numpy as np
import pandas as pd

from companies.statements.frames import Flags, Floats, Positions
from diagnostics.methods.programmes.allocation import Fund


def cut_offs(fund: Fund, scores: Floats, competes: Flags) -> tuple[Floats, Flags]:
    """Return each company's cut-off, and whether the tie-break decided its outcome.

    For one that is served it is the last served score: in its industry, if a quota closed that. For
    the others it is the score of the company that they would have to pass.
    """
    order = np.arange(len(scores))
    winners, stop = fund.serve(order)
    served = np.isin(order, winners) & competes
    by_fund, by_quota = _first_obstacles(fund)
    obstacle = np.minimum(by_fund, by_quota)
    to_pass = np.append(scores, np.nan)[np.where(obstacle < order, obstacle, -1)]

    last = pd.Series(np.where(served, scores, np.nan))
    is_closed = np.isin(fund.industries, fund.industries[competes & ~served & (order < stop)])
    lines = np.where(is_closed, last.groupby(fund.industries).transform("min"), last.min())
    lost = competes & ~served
    tied = lost & (to_pass == scores)
    shares_a_quota = pd.Series(tied).groupby([fund.industries, scores]).transform("any")
    won_a_tie = served & (shares_a_quota | np.isin(scores, scores[tied & (by_fund <= by_quota)]))
    return np.where(lost, to_pass, lines), tied | won_a_tie


def _first_obstacles(fund: Fund) -> tuple[Positions, Positions]:
    """Find the first position at which each company would not fit the fund, and its quota."""
    count = len(fund.costs)
    passing = np.flatnonzero(fund.within_quotas(np.arange(count)))

    def first_too_late(rivals: Positions, size: float, costs: Floats) -> Positions:
        at = np.searchsorted(np.cumsum(fund.costs[rivals]), size - costs, "right")
        # Overrides may have left less than it asks for, and then no score would do.
        return np.where(costs > size, -1, np.append(rivals, count)[at])

    by_quota = np.full(count, count)
    for industry in np.flatnonzero(np.isfinite(fund.quotas)):
        rivals = np.flatnonzero(fund.industries == industry)
        by_quota[rivals] = first_too_late(rivals, fund.quotas[industry], fund.costs[rivals])
    return first_too_late(passing, fund.total, fund.costs), by_quota
