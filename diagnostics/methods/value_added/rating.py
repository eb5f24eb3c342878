"""The value-added rating: a few ratios, each measured against its norm."""

from dataclasses import dataclass, field
from enum import StrEnum

import numpy as np

from companies.statements.frames import Floats, first_that_holds
from companies.statements.periods import QUARTERS_IN_YEAR
from diagnostics.methods.numerics import Indicators, count_runs, fences
from diagnostics.methods.peers.group_rows import GroupRows


@dataclass(frozen=True)
class ValueAddedRules:
    """The rating's terms and settings. With no `preset`, the norms come from the peer group."""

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
    """Each term's norm, and the `fences` that clip its values. Published norms have no fences."""

    values: dict[str, float]
    fences: dict[str, tuple[float, float]] = field(default_factory=dict)

    def for_terms(self, terms: tuple[str, ...]) -> "Norms | None":
        """Narrow the norms to these terms, or return None if one of them has no norm."""
        if not set(terms) <= set(self.values):
            return None
        return Norms({key: self.values[key] for key in terms}, self.fences)

    def clipped(self, key: str, values: Floats) -> Floats:
        return np.clip(values, *self.fences.get(key, (-np.inf, np.inf)))


def peer_norms(
    rows: GroupRows, period: int, rules: ValueAddedRules, min_companies: int
) -> Norms | None:
    """Compute norms as revenue-weighted means over the years that end at `period`.

    Return None with too few companies.
    """
    years_back = (period - rows.periods) // QUARTERS_IN_YEAR
    recent = np.flatnonzero(rows.in_fit & (years_back >= 0) & (years_back < rules.norm_years))
    companies, sizes = rows.companies[recent], rows.weights[recent]
    years = np.cumsum(np.diff(companies * rules.norm_years + years_back[recent], prepend=-1) != 0)
    values, limits = {}, {}
    for key in rules.terms:
        k = np.asarray(rows.indicators[key])[recent]
        known = ~np.isnan(k)
        k, which = k[known], years[known]
        if count_runs(companies[known]) < min_companies or not np.isfinite(k).any():
            return None
        # A company's year weighs the same whether it filed once or four times.
        weights = sizes[known] / np.bincount(which)[which]
        low, high = fences(k)
        clipped = np.clip(k, low, high)
        mean, mean_size = (np.average(x, weights=weights) for x in (clipped, np.abs(clipped)))
        values[key] = float(max(mean, mean_size / 2))
        limits[key] = (float(low), float(high))
    return Norms(values, limits)


def value_added_rating(indicators: Indicators, norms: Norms) -> tuple[Floats, np.ndarray]:
    """Return the mean of K / N, and the reason wherever there is none."""
    k = {key: norms.clipped(key, np.asarray(indicators[key])) for key in norms.values}
    terms = [k[key] / norm for key, norm in norms.values.items() if norm > 0]
    with np.errstate(invalid="ignore"):
        rating = sum(terms, np.zeros(len(indicators))) / max(len(terms), 1)
    reason = first_that_holds(
        {
            NoRating.TOO_FEW_INDICATORS: np.isnan(list(k.values())).any(axis=0),
            NoRating.OFF_SCALE: ~np.isfinite(rating),
        },
        "" if terms else NoRating.ZERO_NORMS,
    )
    return np.where(reason == "", rating, np.nan), reason
