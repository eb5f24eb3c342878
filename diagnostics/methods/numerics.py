"""Small statistics that several methods share."""

from collections.abc import Mapping, Sequence

import numpy as np
import pandas as pd

from companies.statements.frames import Floats, Positions

# Differences smaller than this are the residue of binary fractions: 0.6 / 3 is not under 0.2.
SIGNIFICANT_DECIMALS = 12
_OFF_SCALE = 1e300


class IndicatorColumns:
    """Indicators as a matrix: slicing a small group from a frame costs more than rating it."""

    def __init__(self, keys: Sequence[str], matrix: Floats) -> None:
        self.keys, self.matrix = keys, matrix

    @classmethod
    def of(cls, columns: Mapping[str, Floats], keys: Sequence[str]) -> "IndicatorColumns":
        return cls(keys, np.array([columns[key] for key in keys], dtype=float))

    def __len__(self) -> int:
        return int(self.matrix.shape[1])

    def __getitem__(self, key: str) -> Floats:
        column: Floats = self.matrix[self.keys.index(key)]
        return column

    def take(self, rows: Positions) -> "IndicatorColumns":
        return IndicatorColumns(self.keys, self.matrix.take(rows, axis=1))


Indicators = pd.DataFrame | IndicatorColumns


def side_by_side(indicators: Indicators, keys: Sequence[str]) -> Floats:
    return np.array([indicators[key] for key in keys], dtype=float).T


def denoised(values: Floats) -> Floats:
    small = np.abs(values) < 1e6
    return np.where(small, np.round(np.where(small, values, 0), SIGNIFICANT_DECIMALS), values)


def finite(values: Floats) -> Floats:
    return np.where(np.isfinite(values), values, np.nan)


def quantiles(columns: Floats, *shares: float) -> Floats:
    """Interpolate each column's quantiles linearly, a row for each share. NaN is left out."""
    if not len(columns):
        return np.full((len(shares), *columns.shape[1:]), np.nan)
    ordered = np.sort(columns, axis=0)
    last = np.maximum((~np.isnan(columns)).sum(axis=0) - 1, 0)
    positions = np.multiply.outer(shares, last)
    each = np.indices(columns.shape[1:], sparse=True)
    around = [ordered[end(positions).astype(int), *each] for end in (np.floor, np.ceil)]
    below, above = np.clip(around, -_OFF_SCALE, _OFF_SCALE)
    result = below + (above - below) * (positions % 1)
    return np.where(np.abs(result) > _OFF_SCALE / 1e10, np.copysign(np.inf, result), result)


def fences(columns: Floats) -> tuple[Floats, Floats]:
    """Tukey's fences of each column's finite values: 1.5 interquartile ranges beyond the box."""
    first, third = quantiles(finite(columns), 0.25, 0.75)
    return first - 1.5 * (third - first), third + 1.5 * (third - first)


def clip_to_fences(columns: Floats) -> Floats:
    return np.clip(columns, *fences(columns))


def clipped_correlations(indicators: pd.DataFrame, min_observations: int) -> pd.DataFrame:
    """Correlate the clipped indicators that vary, and that half of the rows know.

    Each pair is taken over the rows that know both.
    """
    clipped = pd.DataFrame(clip_to_fences(indicators.to_numpy(float)), columns=indicators.columns)
    usable = clipped.count() >= max(len(clipped) / 2, min_observations)
    usable &= clipped.std() > 1e-9 * clipped.abs().max()
    return clipped.loc[:, usable].corr(min_periods=min_observations)


def count_runs(ordered: Positions) -> int:
    """Count the distinct values of a sorted array."""
    return int(np.count_nonzero(ordered[1:] != ordered[:-1])) + bool(len(ordered))


def varies(columns: Floats) -> np.ndarray:
    return np.asarray(np.ptp(columns, axis=0) > 1e-9 * np.abs(columns).max(axis=0))


def competition_ranks(values: Floats) -> Floats:
    """Rank from the lowest value, with ties as 1, 1, 3. An unknown value has no rank."""
    values = denoised(values)
    order, ranks = np.argsort(values), np.empty(len(values))
    ranks[order] = np.searchsorted(values[order], values[order]) + 1
    return np.where(np.isnan(values), np.nan, ranks)
