"""Designs a value-added rating for an industry other than steel."""

from dataclasses import dataclass, replace
from itertools import chain, product
from typing import cast

import numpy as np
import pandas as pd

from diagnostics.methods.indicators.catalogue import families_of
from diagnostics.methods.methodology import Methodology
from diagnostics.methods.numerics import clipped_correlations
from diagnostics.methods.peers.group_rows import GroupRows
from diagnostics.methods.value_added.rating import Norms, peer_norms, value_added_rating
from diagnostics.methods.working_capital.advice import Balances, peer_surface

VALUE_RATIOS = ("value_added_to_assets", "value_added_to_cost", "value_added_per_employee")
ALWAYS = "current_ratio"
_BEST_OF_A_FAMILY = 3


@dataclass(frozen=True)
class Relevance:
    """An indicator's correlation with each value-added ratio, and their mean magnitude."""

    indicator: str
    correlations: list[float | None]
    strength: float


@dataclass(frozen=True)
class Variant:
    terms: tuple[str, ...]
    correlation: float
    observations: int


@dataclass(frozen=True)
class Design:
    """The findings of a design study, each list from the best down.

    `present` is the rating in force, if it could be scored.
    """

    relevance: list[Relevance]
    variants: list[Variant]
    present: Variant | None


def design_rating(rows: GroupRows, balances: Balances, methodology: Methodology) -> Design:
    relevance = _relevance(rows, methodology.working_capital.min_peer_filings)
    choices: list[list[tuple[str, ...]]] = []
    for family in families_of(methodology.catalogue):
        # K / N rises with K, so a ratio of which less is better would count backwards.
        rising = {each.key for each in family.indicators if not each.lower_is_better}
        best = [(each.indicator,) for each in relevance if each.indicator in rising]
        if best and family.key not in ("liquidity", "value"):
            choices.append(best[:_BEST_OF_A_FAMILY] + ([()] if family.key == "own" else []))

    scorer = _Scorer(rows, balances, methodology)
    proposed = ((*chain(*picked), ALWAYS) for picked in product(*choices)) if choices else ()
    variants = [variant for terms in proposed if (variant := scorer.score(terms))]
    return Design(
        relevance,
        sorted(variants, key=lambda variant: -variant.correlation),
        scorer.score(methodology.value_added.terms),
    )


def _relevance(rows: GroupRows, min_observations: int) -> list[Relevance]:
    every_indicator = cast(pd.DataFrame, rows.indicators)
    correlations = clipped_correlations(every_indicator[rows.in_fit], min_observations)
    with_ratios = correlations.reindex(columns=list(VALUE_RATIOS)).drop(
        list(VALUE_RATIOS), errors="ignore"
    )
    found = [
        Relevance(str(key), [None if np.isnan(r) else r for r in row], float(row.abs().mean()))
        for key, row in with_ratios.dropna(how="all").iterrows()
    ]
    return sorted(found, key=lambda each: -each.strength)


class _Scorer:
    """Scores a variant by its rating's multiple correlation with π₁ and π₂, over the history."""

    def __init__(self, rows: GroupRows, balances: Balances, methodology: Methodology) -> None:
        self.rows, self.balances, self.methodology = rows, balances, methodology
        self._norms: dict[tuple[str, int], Norms | None] = {}

    def score(self, terms: tuple[str, ...]) -> Variant | None:
        rating = np.full(len(self.rows), np.nan)
        for period in self.rows.distinct_periods():
            found = [norms for key in terms if (norms := self._norm(key, period))]
            if len(found) == len(terms):
                values = {key: n for norms in found for key, n in norms.values.items()}
                fences = {key: f for norms in found for key, f in norms.fences.items()}
                now = self.rows.periods == period
                indicators = self.rows.indicators.take(np.flatnonzero(now))
                rating[now] = value_added_rating(indicators, Norms(values, fences))[0]
        rules = self.methodology.working_capital
        surface = peer_surface(self.balances, rating, self.rows.in_fit, rules)
        return Variant(terms, surface.correlation, surface.observations) if surface else None

    def _norm(self, key: str, period: int) -> Norms | None:
        if (key, period) not in self._norms:
            rules = replace(self.methodology.value_added, terms=(key,))
            needed = self.methodology.peers.min_companies
            self._norms[key, period] = peer_norms(self.rows, period, rules, needed)
        return self._norms[key, period]
