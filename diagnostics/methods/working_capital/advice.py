"""Working capital: which of twelve strategies a company follows, and where it would do better."""

from dataclasses import dataclass, fields
from enum import StrEnum
from functools import cached_property

import numpy as np

from companies.statements.frames import Flags, Floats, Positions, first_that_holds
from companies.statements.identities import TOLERANCE
from diagnostics.methods.indicators import terms
from diagnostics.methods.indicators.bases import Basis
from diagnostics.methods.indicators.formulas import divide
from diagnostics.methods.numerics import clip_to_fences, denoised, finite
from diagnostics.methods.peers.group_rows import GroupRows
from diagnostics.methods.working_capital.surfaces import (
    Surface,
    Surfaces,
    fit_surface,
    fit_surfaces,
    height,
    optimum,
)

VOLUMES = ("aggressive", "moderate", "conservative")
FINANCINGS = ("conservative", "moderate", "aggressive", "shortage")
_OWN_FITS_AT_ONCE = 10_000


@dataclass(frozen=True)
class WorkingCapitalRules:
    aggressive_volume_up_to: float = 0.45
    moderate_volume_up_to: float = 0.70
    conservative_financing_up_to: float = 0.4
    moderate_financing_up_to: float = 0.7
    aggressive_financing_up_to: float = 1.0
    significance: float = 0.10
    min_own_filings: int = 16
    min_peer_filings: int = 30
    step: float = 0.03
    min_correlation: float = 0.5
    max_current_share: float = 0.9

    @property
    def volume_bounds(self) -> list[float]:
        return [self.aggressive_volume_up_to, self.moderate_volume_up_to]

    @property
    def financing_bounds(self) -> list[float]:
        return [
            self.conservative_financing_up_to,
            self.moderate_financing_up_to,
            self.aggressive_financing_up_to,
        ]


class NoAdvice(StrEnum):
    TOO_FEW_ITEMS = "too_few_items"
    UNBALANCED = "unbalanced"
    NO_RATING = "no_rating"
    TOO_FEW_FILINGS = "too_few_filings"
    WEAK_FIT = "weak_fit"
    MOSTLY_CURRENT = "mostly_current_assets"
    OUTSIDE_RANGE = "outside_fitted_range"


@dataclass(frozen=True)
class Balances:
    total_assets: Floats
    non_current_assets: Floats
    current_assets: Floats
    current_liabilities: Floats

    @classmethod
    def of(cls, basis: Basis) -> "Balances":
        amounts = (terms.ASSETS, terms.NON_CURRENT_ASSETS, terms.CURRENT_ASSETS)
        return cls(*(each.evaluate(basis) for each in (*amounts, terms.CURRENT_LIABILITIES)))

    def take(self, rows: Positions | Flags) -> "Balances":
        return Balances(*(getattr(self, each.name)[rows] for each in fields(self)))

    @cached_property
    def first(self) -> Floats:
        """π₁, the share of current assets."""
        share = finite(divide(self.current_assets, self.total_assets))
        return np.where(share >= 0, share, np.nan)

    @cached_property
    def second(self) -> Floats:
        """π₂, how much of them current liabilities finance."""
        share = divide(self.current_liabilities, self.current_assets)
        return np.where(share >= 0, share, np.nan)

    @property
    def add_up(self) -> Flags:
        gap = np.abs(self.non_current_assets + self.current_assets - self.total_assets)
        return gap <= np.maximum(TOLERANCE, 1e-3 * self.total_assets)


def strategies(first: Floats, second: Floats, rules: WorkingCapitalRules) -> np.ndarray:
    """Name each strategy as volume/financing. A bound belongs to the range below it."""
    names = np.array([[f"{v}/{f}" for f in FINANCINGS] for v in VOLUMES], dtype=object)
    volume = np.searchsorted(rules.volume_bounds, denoised(first))
    financing = np.searchsorted(rules.financing_bounds, denoised(second))
    return np.where(np.isnan(first + second), "", names[volume, financing])


def peer_surface(
    balances: Balances, rating: Floats, sample: Flags, rules: WorkingCapitalRules
) -> Surface | None:
    first, second = balances.first, balances.second
    sample = sample & ~np.isnan(first + second + rating)
    if sample.sum() < rules.min_peer_filings or not np.isfinite(second[sample]).any():
        return None
    clipped = clip_to_fences(second[sample])
    return fit_surface(first[sample], clipped, rating[sample], rules.significance)


def own_surfaces(
    rows: GroupRows, balances: Balances, rating: Floats, rules: WorkingCapitalRules
) -> Surfaces:
    """Fit a surface to the company's filings to date, for each filing with enough before it."""
    first, second = balances.first, balances.second
    usable = np.flatnonzero(np.isfinite(first + second + rating))
    companies = rows.companies[usable]
    counts = np.arange(len(usable)) - np.searchsorted(companies, companies) + 1
    ready = np.flatnonzero(counts >= rules.min_own_filings)
    surfaces = Surfaces.unknown(len(rows))
    for start in range(0, len(ready), _OWN_FITS_AT_ONCE):
        ends = ready[start : start + _OWN_FITS_AT_ONCE]
        back = np.arange(counts[ends].max())
        history = usable[np.maximum(ends[:, None] - back, 0)]
        ratings = np.where(back < counts[ends][:, None], rating[history], np.nan)
        fitted = fit_surfaces(first[history], second[history], ratings, rules.significance)
        surfaces.put(usable[ends], fitted)
    return surfaces


def advise(
    balances: Balances, rating: Floats, surfaces: Surfaces, rules: WorkingCapitalRules
) -> dict[str, np.ndarray]:
    """Compute the advised changes, as optimal minus actual.

    The rating after is the actual one plus the surface's rise.
    """
    reason = _why_not(balances, rating, surfaces, rules)
    advised = reason == ""
    now, coefficients = balances.take(advised), surfaces.coefficients[advised]
    first, second = optimum(coefficients, now.first, now.second, rules.step)
    best_assets = now.non_current_assets * first / (1 - first)
    # Where π₁ stays, the formula would return the balance's rounding error as advice.
    best_assets = np.where(first == now.first, now.current_assets, best_assets)
    stays = (first == now.first) & (second == now.second)
    assets_change = best_assets - now.current_assets
    liabilities_change = np.where(stays, 0, second * best_assets - now.current_liabilities)
    rise = height(coefficients, first, second) - height(coefficients, now.first, now.second)
    found = {
        "wc_current_assets_change": assets_change,
        "wc_liabilities_change": liabilities_change,
        "wc_current_assets_change_ratio": divide(assets_change, now.current_assets),
        "wc_liabilities_change_ratio": np.nan_to_num(
            divide(liabilities_change, now.current_liabilities)
        ),
        "wc_rating_before": rating[advised],
        "wc_rating_after": rating[advised] + rise,
    }
    results = {name: np.full(len(rating), np.nan) for name in found}
    for name, values in found.items():
        results[name][advised] = values
    return results | {"wc_correlation": surfaces.correlation, "wc_reason": reason}


def _why_not(
    balances: Balances, rating: Floats, surfaces: Surfaces, rules: WorkingCapitalRules
) -> np.ndarray:
    first, second = denoised(balances.first), denoised(balances.second)
    low_1, high_1, low_2, high_2 = denoised(surfaces.ranges).T
    obstacles: dict[str, Flags] = {
        NoAdvice.TOO_FEW_ITEMS: np.isnan(first + second + balances.non_current_assets),
        NoAdvice.UNBALANCED: ~balances.add_up,
        NoAdvice.MOSTLY_CURRENT: first > rules.max_current_share,
        NoAdvice.NO_RATING: np.isnan(rating),
        NoAdvice.TOO_FEW_FILINGS: np.isnan(surfaces.correlation),
        NoAdvice.WEAK_FIT: surfaces.correlation < rules.min_correlation,
        NoAdvice.OUTSIDE_RANGE: (first < low_1)
        | (first > high_1)
        | (second < low_2)
        | (second > high_2),
    }
    return first_that_holds(obstacles)
