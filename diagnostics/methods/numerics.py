"""Small statistics that several methods share."""

from collections.abc import Mapping, Sequence

import numpy as np
import pandas as pd

from companies.statements.frames import Floats

# Differences smaller than this are the residue of binary fractions: 0.6 / 3 is not under 0.2.
SIGNIFICANT_DECIMALS = 12
_OFF_SCALE = 1e300

# A column for each indicator. Taking a small group's rows from a frame costs more than rating them.
Indicators = pd.DataFrame | np.ndarray


def as_records(columns: Mapping[str, Floats], keys: Sequence[str]) -> np.ndarray:
    records = np.empty(len(columns[keys[0]]), [(key, float) for key in keys])
    for key in keys:
        records[key] = columns[key]
    return records


def side_by_side(indicators: Indicators, keys: Sequence[str]) -> Floats:
    return np.array([indicators[key] for key in keys], dtype=float).T


def denoised(values: Floats) -> Floats:
    small = np.abs(values) < 1e6
    return np.where(small, np.round(np.where(small, values, 0), SIGNIFICANT_DECIMALS), values)


def finite(values: Floats) -> Floats:
    return np.where(np.isfinite(values), values, np.nan)


def quantiles(columns: Floats, *shares: float) -> Floats:
    """Linearly interpolated quantiles of each column, a row for each share. NaN is left out."""
    if not len(columns):
        return np.full((len(shares), *columns.shape[1:]), np.nan)
    ordered = np.sort(np.clip(columns, -_OFF_SCALE, _OFF_SCALE), axis=0)
    last = np.maximum((~np.isnan(columns)).sum(axis=0) - 1, 0)
    positions = np.multiply.outer(shares, last)
    each = np.indices(columns.shape[1:], sparse=True)
    below, above = (ordered[end(positions).astype(int), *each] for end in (np.floor, np.ceil))
    result = below + (above - below) * (positions % 1)
    return np.where(np.abs(result) > _OFF_SCALE / 1e10, np.copysign(np.inf, result), result)


def fences(columns: Floats) -> tuple[Floats, Floats]:
    """Tukey's fences of each column's finite values: 1.5 interquartile ranges beyond the box."""
    first, third = quantiles(finite(columns), 0.25, 0.75)
    return first - 1.5 * (third - first), third + 1.5 * (third - first)


def clip_to_fences(columns: Floats) -> Floats:
    return np.clip(columns, *fences(columns))


def clipped_correlations(indicators: pd.DataFrame, min_observations: int) -> pd.DataFrame:
    """Of the indicators that vary, and that half of the rows know; each pair over its own rows."""
    clipped = pd.DataFrame(clip_to_fences(indicators.to_numpy(float)), columns=indicators.columns)
    usable = clipped.count() >= max(len(clipped) / 2, min_observations)
    usable &= clipped.std() > 1e-9 * clipped.abs().max()
    return clipped.loc[:, usable].corr(min_periods=min_observations)


def varies(columns: Floats) -> np.ndarray:
    return np.asarray(np.ptp(columns, axis=0) > 1e-9 * np.abs(columns).max(axis=0))


def competition_ranks(values: Floats) -> Floats:
    """Ranks from the lowest value, with ties as 1, 1, 3. An unknown value has no rank."""
    values = denoised(values)
    order, ranks = np.argsort(values), np.empty(len(values))
    ranks[order] = np.searchsorted(values[order], values[order]) + 1
    return np.where(np.isnan(values), np.nan, ranks)
