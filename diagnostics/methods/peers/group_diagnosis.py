"""Runs the methods that compare a company with its peers, for one group over all its periods."""

from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from companies.statements.frames import Flags
from diagnostics.methods.contract import Columns
from diagnostics.methods.methodology import Methodology
from diagnostics.methods.numerics import Indicators
from diagnostics.methods.peer_rating.fit import PeerFit, Unrated, fit_peers
from diagnostics.methods.peer_rating.rating import rate_by_benchmark, rate_peers
from diagnostics.methods.peers.group_rows import GroupRows
from diagnostics.methods.peers.groups import NO_GROUP
from diagnostics.methods.registry import METHODS
from diagnostics.methods.settings.benchmarks import GroupParameters
from diagnostics.methods.working_capital.advice import Balances


@dataclass
class Fitted:
    """The parameters of a group's results at one period, and which of them a benchmark lent."""

    parameters: GroupParameters
    benchmark: str = ""
    lent_peers: bool = False
    lent_norms: bool = False


class GroupDiagnosis:
    """One group's filings, the benchmark that it may borrow from, and what has been fitted."""

    def __init__(self, key: str, rows: GroupRows, methodology: Methodology) -> None:
        self.rows, self.methodology = rows, methodology
        self.has_peers = key != NO_GROUP
        self.why_alone = Unrated.TOO_FEW_PEERS if self.has_peers else Unrated.NO_INDUSTRY
        self.use = methodology.benchmark_for(key)
        offered = self.use.benchmark.parameters if self.use else GroupParameters()
        self.lendable = offered.for_terms(methodology.value_added.terms)
        self.always_borrows = bool(self.use and self.use.always)
        self.fitted = {period: Fitted(GroupParameters()) for period in rows.distinct_periods()}
        self.results: Columns = {}

    def rate_filings(self, balances: Balances) -> Columns:
        """Run each method's `compare` in order. It finds earlier ones' columns in `results`."""
        self.balances = balances
        for method in METHODS:
            if method.compare:
                self.results |= method.compare(self)
        return self.results

    def rate_peers(self, period: int, indicators: Indicators, in_fit: Flags) -> Columns:
        """Compute the peer rating of everyone in the period's ranking, stand-ins included."""
        fit = PeerFit(Unrated.NO_INDUSTRY)
        if self.has_peers:
            sample = indicators if in_fit.all() else indicators.take(np.flatnonzero(in_fit))
            fit = fit_peers(sample, self.methodology.peers, self.methodology.falling)
        if self.lendable.peers and (fit.reason or self.always_borrows):
            self.keep(period, peers=self.lendable.peers).lent_peers = True
            return rate_by_benchmark(indicators, self.lendable.peers)
        self.keep(period, peers=fit)
        return rate_peers(indicators, fit)

    def benchmark_at(self, period: int) -> str:
        fitted = self.fitted[period]
        if self.use and (fitted.lent_peers or fitted.lent_norms):
            fitted.benchmark = self.use.benchmark.name
        return fitted.benchmark

    def keep(self, period: int, **parts: Any) -> Fitted:
        """Add to the parameters that are stored for the period."""
        fitted = self.fitted[period]
        fitted.parameters = replace(fitted.parameters, **parts)
        return fitted
