"""The value-added rating: a few ratios, each measured against its norm."""

from dataclasses import dataclass, field
from enum import StrEnum

import numpy as np
import pandas as pd

from companies.statements.frames import Floats
from companies.statements.periods import QUARTERS_IN_YEAR
from diagnostics.methods.group_rows import GroupRows
from diagnostics.methods.numerics import clip_to_fences, fences


@dataclass(frozen=True)
class ValueAddedRules:
    """With no `preset`, the norms come from the peer group."""

    terms: tuple[str, ...] = ("roa", "inventory_turnover", "long_term_debt_share", "current_ratio")
    preset: str = ""
    norm_years: int = 3
    min_own_years: int = 3


class NoRating(StrEnum):
    TOO_FEW_INDICATORS = "too_few_indicators"
    OFF_SCALE = "off_scale"
    ZERO_NORMS = "zero_norms"


@dataclass(frozen=True)
class Norms:
    """Published norms have no `fences`."""

    values: dict[str, float]
    fences: dict[str, tuple[float, float]] = field(default_factory=dict)

    def for_terms(self, terms: tuple[str, ...]) -> "Norms | None":
        """Narrowed to these terms. None if one of them has no norm."""
        if not set(terms) <= set(self.values):
            return None
        return Norms({key: self.values[key] for key in terms}, self.fences)

    def clipped(self, key: str, values: Floats) -> Floats:
        return np.clip(values, *self.fences.get(key, (-np.inf, np.inf)))


def peer_norms(
    rows: GroupRows, period: int, rules: ValueAddedRules, min_companies: int
) -> Norms | None:
    """Revenue-weighted means over the years that end at `period`. None with too few companies."""
    years_back = (period - rows.periods) // QUARTERS_IN_YEAR
    recent = rows.in_fit & (years_back >= 0) & (years_back < rules.norm_years)
    values, limits = {}, {}
    for key in rules.terms:
        k = rows.indicators[key].to_numpy()
        sample = recent & ~np.isnan(k)
        if rows.count_companies(sample) < min_companies or not np.isfinite(k[sample]).any():
            return None
        # A company's year weighs the same whether it filed once or four times.
        years = rows.companies[sample] * rules.norm_years + years_back[sample]
        _years, which, filings = np.unique(years, return_inverse=True, return_counts=True)
        weights = rows.weights[sample] / filings[which]
        clipped = clip_to_fences(k[sample])
        mean, mean_size = (np.average(x, weights=weights) for x in (clipped, np.abs(clipped)))
        values[key] = float(max(mean, mean_size / 2))
        low, high = fences(k[sample])
        limits[key] = (float(low), float(high))
    return Norms(values, limits)


def value_added_rating(indicators: pd.DataFrame, norms: Norms) -> tuple[Floats, np.ndarray]:
    """The mean of K / N, and the reason wherever there is none."""
    k = {key: norms.clipped(key, indicators[key].to_numpy()) for key in norms.values}
    terms = [k[key] / norm for key, norm in norms.values.items() if norm > 0]
    with np.errstate(invalid="ignore"):
        rating = sum(terms, np.zeros(len(indicators))) / max(len(terms), 1)
    reason = np.select(
        [np.isnan(list(k.values())).any(axis=0), ~np.isfinite(rating)],
        [NoRating.TOO_FEW_INDICATORS.value, NoRating.OFF_SCALE.value],
        "" if terms else NoRating.ZERO_NORMS.value,
    )
    return np.where(reason == "", rating, np.nan), reason
