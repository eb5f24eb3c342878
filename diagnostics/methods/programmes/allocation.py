"""Allocates places or money down a ranking, within each industry's quota."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Self

import numpy as np
import pandas as pd

from companies.statements.frames import Flags, Floats, Positions
from diagnostics.methods.programmes.candidates import Candidates
from diagnostics.methods.programmes.terms import Terms

_KOPECKS = 100


@dataclass(frozen=True)
class Fund:
    """The places or money to allocate, as whole places or kopecks, so that sums are exact.

    `costs` and `industries` have an entry for each company; an industry indexes `quotas`.
    """

    total: float
    quotas: Floats
    costs: Floats
    industries: np.ndarray

    @classmethod
    def of(cls, terms: Terms, candidates: Candidates) -> Self:
        industries, divisions = pd.factorize(candidates.divisions)
        industries = industries.astype(np.min_scalar_type(len(divisions)))
        quotas = np.array([terms.quota_of(division) or np.inf for division in divisions])
        if terms.budget is None:
            return cls(terms.places or 0, quotas, np.ones(len(candidates)), industries)
        costs = np.rint(_KOPECKS * candidates.firms["requested"].fillna(0).to_numpy())
        return cls(round(_KOPECKS * terms.budget), np.rint(_KOPECKS * quotas), costs, industries)

    def among(self, rows: Positions) -> Self:
        return replace(self, costs=self.costs[rows], industries=self.industries[rows])

    def after(self, selected: Flags, refused: Flags) -> Self:
        """Return the fund left after the overrides. The overridden companies then cost nothing."""
        taken = np.bincount(self.industries[selected], self.costs[selected], len(self.quotas))
        costs = np.where(selected | refused, 0, self.costs)
        return replace(
            self, total=self.total - taken.sum(), quotas=self.quotas - taken, costs=costs
        )

    @property
    def is_overdrawn(self) -> bool:
        return self.total < 0 or bool((self.quotas < 0).any())

    def winners(self, order: Positions) -> Positions:
        """Return the companies that are served.

        Nobody is served after a better company that did not fit, unless by another quota.
        """
        depth = self._likely_depth
        while True:
            served, stop = self.serve(order[:depth])
            if stop < depth or depth >= len(order):
                return order[served]
            depth *= 4

    def serve(self, order: Positions) -> tuple[Positions, int]:
        """Return the positions in the order that are served, and the one where the fund ran out."""
        passing = self.within_quotas(order).nonzero()[0]
        count = int(self.costs[order[passing]].cumsum().searchsorted(self.total, "right"))
        return passing[:count], int(passing[count]) if count < len(passing) else len(order)

    @cached_property
    def _has_quotas(self) -> bool:
        return bool(np.isfinite(self.quotas).any())

    @cached_property
    def _likely_depth(self) -> int:
        """Estimate how far down an order the fund reaches.

        A simulation's orders are all near the one in which the fund holds its companies.
        """
        return int(1.15 * self.serve(np.arange(len(self.costs)))[1]) + 16

    def within_quotas(self, order: Positions) -> Flags:
        within = np.ones(len(order), dtype=bool)
        if self._has_quotas:
            industries, costs = self.industries[order], self.costs[order]
            grouped = np.argsort(industries, kind="stable")
            totals = np.bincount(industries, costs, len(self.quotas))
            limits = np.cumsum(totals) - totals + self.quotas
            within[grouped] = np.cumsum(costs[grouped]) <= limits.take(industries[grouped])
        return within
