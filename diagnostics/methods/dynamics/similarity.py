"""Reference dynamics: how closely a year's growth rates follow the healthy order."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass

import numpy as np
import pandas as pd

from companies.statements.frames import Floats, first_that_holds, net
from companies.statements.periods import QUARTERS_IN_YEAR
from diagnostics.methods.dynamics.growth_order import DEFAULT_CHAINS, NO_CHANGE, Chain, GrowthOrder
from diagnostics.methods.indicators.bases import Timeline
from diagnostics.methods.indicators.formulas import divide
from diagnostics.methods.numerics import finite

NO_YEAR_AGO, TOO_FEW_INDICATORS = "no_year_ago_filing", "too_few_indicators"


@dataclass(frozen=True)
class DynamicsRules:
    chains: tuple[Chain, ...] = DEFAULT_CHAINS
    min_indicators: int = 8


def growth(now: Floats, before: Floats) -> Floats:
    """Return now / before, in a form that keeps its sense for losses."""
    now, before = finite(now), finite(before)
    return np.where(now == before, 1, 1 + divide(net(now, -before), np.abs(before)))


def yearly_growth(
    indicators: pd.DataFrame, time: Timeline, order: GrowthOrder
) -> dict[str, Floats]:
    year_ago = time.periods - QUARTERS_IN_YEAR
    values = {key: indicators[key].to_numpy() for key in order.indicators}
    return {key: growth(now, time.at(now, year_ago)) for key, now in values.items()}


class Comparison:
    """Actual growth rates against the order, for many filings. An unknown rate is left out."""

    def __init__(self, rates: Mapping[str, Floats], order: GrowthOrder) -> None:
        self.order = order
        count = len(next(iter(rates.values())))
        self.rates = {NO_CHANGE: np.ones(count), **rates}
        self.known = {node: ~np.isnan(rate) for node, rate in self.rates.items()}
        # How far each cell of the actual matrix falls below the reference's +1: by 0, 1 or 2.
        self.shortfalls = {
            (upper, lower): self._shortfall(upper, lower)
            for upper, lowers in order.below.items()
            for lower in lowers
        }

    def _shortfall(self, upper: str, lower: str) -> np.ndarray:
        a, b = self.rates[upper], self.rates[lower]
        tied = np.isclose(a, b, rtol=1e-10, atol=1e-12)
        return np.where(tied, 1, 2 * (a < b)).astype(np.int16)

    def distance(self) -> tuple[np.ndarray, np.ndarray]:
        """Return the distance d, and K, the number of cells compared. Each pair is two cells."""
        pairs = (self.known[upper] & self.known[lower] for upper, lower in self.shortfalls)
        nothing = np.zeros(len(self.rates[NO_CHANGE]), dtype=int)
        return 2 * sum(self.shortfalls.values(), nothing), 2 * sum(pairs, nothing)

    def similarity(self) -> Floats:
        d, cells = self.distance()
        return 1 - divide(d, 2 * cells)

    def deviations(self, branch: Chain) -> dict[str, Floats]:
        """Return reference rank − actual rank. Being overtaken costs a place, and a tie half."""
        return {node: halves / 2 for node, halves in self._half_places(branch).items()}

    def _half_places(self, branch: Chain) -> dict[str, np.ndarray]:
        moves = {node: np.zeros(len(self.rates[node]), dtype=np.int16) for node in branch}
        for index, upper in enumerate(branch):
            for lower in branch[index + 1 :]:
                moves[upper] -= self.shortfalls[upper, lower]
                moves[lower] += self.shortfalls[upper, lower]
        return moves

    def priorities(self) -> dict[str, tuple[Floats, Floats]]:
        """Return each indicator's mean absolute and mean signed deviation over its branches."""
        sums = {key: np.zeros((2, len(self.rates[key])), np.int32) for key in self.order.nodes}
        for branch in self.order.branches:
            for node, halves in self._half_places(branch).items():
                sums[node][0] += np.abs(halves)
                sums[node][1] += halves
        branches = self.order.branches
        means = {k: sums[k] / (2 * sum(k in b for b in branches)) for k in self.order.indicators}
        return {key: (mean[0], mean[1]) for key, mean in means.items()}

    def is_harmful(self, key: str, mean_deviation: Floats, falling: Collection[str]) -> np.ndarray:
        should_fall = self.order.should_fall(key, key in falling)
        return mean_deviation > 0 if should_fall else mean_deviation < 0

    def bottleneck(self, falling: Collection[str]) -> np.ndarray:
        """Name the harmful indicator of the highest priority, the earliest in order on a tie."""
        priorities = self.priorities()
        harm = [np.where(self.is_harmful(k, m, falling), p, 0) for k, (p, m) in priorities.items()]
        names = np.array(["", *priorities], dtype=object)
        return names[np.argmax([np.zeros_like(harm[0]), *harm], axis=0)]


def reference_dynamics(
    indicators: pd.DataFrame, time: Timeline, rules: DynamicsRules, falling: Collection[str]
) -> dict[str, np.ndarray]:
    """Compute each filing's similarity and bottleneck. Less is better of those in `falling`."""
    order = GrowthOrder(rules.chains)
    comparison = Comparison(yearly_growth(indicators, time, order), order)
    similarity = comparison.similarity()
    known = np.sum([comparison.known[key] for key in order.indicators], axis=0)
    first_year = np.isnan(time.at(np.zeros(len(time)), time.periods - QUARTERS_IN_YEAR))
    too_few = (known < rules.min_indicators) | np.isnan(similarity)
    reason = first_that_holds({NO_YEAR_AGO: first_year, TOO_FEW_INDICATORS: too_few})
    return {
        "dynamics_similarity": np.where(reason == "", similarity, np.nan),
        "dynamics_bottleneck": np.where(reason == "", comparison.bottleneck(falling), ""),
        "dynamics_reason": reason,
    }
