"""Six levels of the value-added rating, and the long-run verdict that follows from them."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from companies.statements.frames import Flags, Floats, Positions
from diagnostics.methods.numerics import denoised
from diagnostics.methods.peers.group_rows import GroupRows

LEVELS = (1, 2, 3, 4, 5, 6)
VERDICTS = ("unacceptable", "unsatisfactory", "satisfactory", "good", "excellent", "top")
NO_SPREAD = "no_spread"
_LEAST_DEVIATION = 1e-6


@dataclass(frozen=True)
class Spread:
    """The revenue-weighted mean and the standard deviation of a group's yearly ratings."""

    mean: float
    deviation: float


def level_of(rating: Floats, mean: Floats | float, deviation: Floats | float) -> Floats:
    """Return the level: 1 up to M − 2σ, 2 up to M − σ, 3 up to M, and so on to 6."""
    scale = np.where(np.asarray(deviation) > _LEAST_DEVIATION, deviation, np.nan)
    return np.clip(np.ceil(np.round((rating - mean) / scale, 9)) + 3, LEVELS[0], LEVELS[-1])


def verdict_of(mean_level: Floats) -> np.ndarray:
    words = np.array(["", *VERDICTS], dtype=object)
    return words[np.nan_to_num(np.ceil(denoised(mean_level))).astype(int)]


def yearly_rating(rows: GroupRows, rating: Floats) -> Floats:
    """Return each rated filing's revenue-weighted mean of its year's ratings so far."""
    weights = np.where(np.isnan(rating), np.nan, rows.weights)
    sums = _running_sums(rows.company_years, weights * rating, weights)
    return sums[0] / sums[1]


def group_spread(rows: GroupRows, yearly: Floats, period: int, min_companies: int) -> Spread | None:
    to_date = rows.in_fit & (rows.periods <= period) & ~np.isnan(yearly)
    if rows.count_companies(to_date) < min_companies:
        return None
    years = _ends_its_year(rows, to_date)
    mean = np.average(yearly[years], weights=rows.weights[years])
    return Spread(float(mean), float(yearly[years].std(ddof=1)))


def own_level(rows: GroupRows, yearly: Floats, min_years: int) -> Floats:
    """Return the level against the company's own yearly ratings to date."""
    w = rows.weights
    n, total, squares, weight, weighted = _over_years(
        rows, yearly, np.ones(len(rows)), yearly, yearly**2, w, w * yearly
    )
    n = np.where(n >= max(min_years, 2), n, np.nan)
    deviation = np.sqrt(np.maximum(squares - total**2 / n, 0) / (n - 1))
    return level_of(yearly, weighted / weight, deviation)


def long_run_level(rows: GroupRows, level: Floats) -> Floats:
    """Return the revenue-weighted mean of the yearly levels, each as it was known at the time."""
    weighted, weight = _over_years(rows, level, rows.weights * level, rows.weights)
    mean: Floats = weighted / weight
    return mean


def _ends_its_year(rows: GroupRows, among: Flags) -> Flags:
    positions = np.flatnonzero(among)
    years = rows.company_years[positions]
    last = np.zeros(len(rows), dtype=bool)
    last[positions[years != np.append(years[1:], -1)]] = True
    return last


def _over_years(rows: GroupRows, known: Floats, *values: Floats) -> Floats:
    """Sum over a company's years to date: each past one's last filing, and the present filing."""
    closes_year = _ends_its_year(rows, ~np.isnan(known))
    follows = np.roll(closes_year, 1) & (rows.companies == np.append(-1, rows.companies[:-1]))
    past = _running_sums(rows.companies, *(np.where(follows, np.roll(v, 1), 0) for v in values))
    return np.where(np.isnan(known), np.nan, past + np.array(values))


def _running_sums(keys: Positions, *values: Floats) -> Floats:
    sums: Floats = pd.DataFrame(np.column_stack(values)).groupby(keys).cumsum().to_numpy().T
    return sums
