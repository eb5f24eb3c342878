"""The methods that compare a company with its peers, for one peer group over all its periods."""

from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from companies.statements.frames import Flags, Floats, first_that_holds, same_text
from diagnostics.methods.methodology import Methodology
from diagnostics.methods.numerics import Indicators
from diagnostics.methods.peer_rating.fit import PeerFit, Unrated, fit_peers
from diagnostics.methods.peer_rating.rating import rate_by_benchmark, rate_peers
from diagnostics.methods.peers.group_rows import GroupRows
from diagnostics.methods.peers.groups import NO_GROUP
from diagnostics.methods.settings.benchmarks import NORM_PRESETS, GroupParameters
from diagnostics.methods.value_added import levels
from diagnostics.methods.value_added.rating import Norms, peer_norms, value_added_rating
from diagnostics.methods.working_capital import advice as tmp_working_capital
from diagnostics.methods.working_capital.surfaces import Surfaces

Columns = dict[str, np.ndarray]


@dataclass
class Fitted:
    """What a group's results at one period rest on, and which parts a benchmark lent."""

    parameters: GroupParameters
    benchmark: str = ""
    lent_peers: bool = False
    lent_norms: bool = False


class GroupDiagnosis:
    def __init__(self, key: str, rows: GroupRows, methodology: Methodology) -> None:
        self.rows, self.methodology = rows, methodology
        self.has_peers = key != NO_GROUP
        self.why_alone = Unrated.TOO_FEW_PEERS if self.has_peers else Unrated.NO_INDUSTRY
        self.use = methodology.benchmark_for(key)
        offered = self.use.benchmark.parameters if self.use else GroupParameters()
        self.lendable = offered.for_terms(methodology.value_added.terms)
        self.always_borrows = bool(self.use and self.use.always)
        self.fitted = {period: Fitted(GroupParameters()) for period in rows.distinct_periods()}

    def rate_filings(self, balances: tmp_working_capital.Balances) -> Columns:
        """The value-added rating, and the working-capital advice that builds on it."""
        rows, rules = self.rows, self.methodology.value_added
        rating, reason = self._value_added()
        yearly = levels.yearly_rating(rows, rating)
        mean, deviation = self._spreads(yearly)
        level = levels.level_of(yearly, mean, deviation)
        long_run = levels.long_run_level(rows, level)
        why_no_level = first_that_holds({self.why_alone: np.isnan(mean)}, levels.NO_SPREAD)
        advice = self._advice(balances, rating)
        best = np.fmax(advice["wc_rating_after"], rating)
        level_after = levels.level_of(levels.yearly_rating(rows, best), mean, deviation)
        return advice | {
            "value_added_rating": rating,
            "value_added_yearly": yearly,
            "value_added_level": level,
            "value_added_own_level": levels.own_level(rows, yearly, rules.min_own_years),
            "value_added_long_run": long_run,
            "value_added_verdict": levels.verdict_of(long_run),
            "value_added_reason": np.where(np.isnan(level) & (reason == ""), why_no_level, reason),
            "wc_level_after": np.where(advice["wc_reason"] == "", level_after, np.nan),
        }

    def rate_peers(self, period: int, indicators: Indicators, in_fit: Flags) -> Columns:
        """The peer rating of those who hold a place in the period's ranking, stand-ins included."""
        fit = PeerFit(Unrated.NO_INDUSTRY)
        if self.has_peers:
            sample = indicators if in_fit.all() else indicators.take(np.flatnonzero(in_fit))
            fit = fit_peers(sample, self.methodology.peers, self.methodology.falling)
        if self.lendable.peers and (fit.reason or self.always_borrows):
            self._note(period, peers=self.lendable.peers).lent_peers = True
            return rate_by_benchmark(indicators, self.lendable.peers)
        self._note(period, peers=fit)
        return rate_peers(indicators, fit)

    def benchmark_at(self, period: int) -> str:
        fitted = self.fitted[period]
        if self.use and (fitted.lent_peers or fitted.lent_norms):
            fitted.benchmark = self.use.benchmark.name
        return fitted.benchmark

    def _note(self, period: int, **parts: Any) -> Fitted:
        fitted = self.fitted[period]
        fitted.parameters = replace(fitted.parameters, **parts)
        return fitted

    def _norms(self, period: int) -> Norms | None:
        rules, lendable = self.methodology.value_added, self.lendable.norms
        norms = NORM_PRESETS.get(rules.preset)
        if norms is None and self.has_peers:
            norms = peer_norms(self.rows, period, rules, self.methodology.peers.min_companies)
        if lendable and (norms is None or self.always_borrows):
            norms, self.fitted[period].lent_norms = lendable, True
        return norms and norms.for_terms(rules.terms)

    def _value_added(self) -> tuple[Floats, np.ndarray]:
        rating = np.full(len(self.rows), np.nan)
        reason = same_text(len(self.rows), self.why_alone.value)
        for period in self.fitted:
            if norms := self._norms(period):
                now = np.flatnonzero(self.rows.periods == period)
                rating[now], reason[now] = value_added_rating(self.rows.indicators.take(now), norms)
                self._note(period, norms=norms)
        return rating, reason

    def _spreads(self, yearly: Floats) -> Floats:
        spreads, needed = np.full((2, len(self.rows)), np.nan), self.methodology.peers.min_companies
        for period, fitted in self.fitted.items():
            # A benchmark's levels and surface make sense only on the scale of its own norms.
            spread = self.lendable.spread if fitted.lent_norms else None
            if spread is None and self.has_peers:
                spread = levels.group_spread(self.rows, yearly, period, needed)
            if spread:
                spreads[:, self.rows.periods == period] = [[spread.mean], [spread.deviation]]
                self._note(period, spread=spread)
        return spreads

    def _advice(self, balances: tmp_working_capital.Balances, rating: Floats) -> Columns:
        rows, rules = self.rows, self.methodology.working_capital
        surfaces: Surfaces = tmp_working_capital.own_surfaces(rows, balances, rating, rules)
        sample = first_that_holds({"own": ~np.isnan(surfaces.correlation)})
        for period, fitted in self.fitted.items():
            surface, source = (self.lendable.surface if fitted.lent_norms else None), "benchmark"
            if surface is None and self.has_peers:
                to_date = rows.in_fit & (rows.periods <= period)
                surface = tmp_working_capital.peer_surface(balances, rating, to_date, rules)
                source = "peers"
            if surface:
                lacking = (rows.periods == period) & (sample == "")
                surfaces.put(lacking, surface)
                sample[lacking] = source
                self._note(period, surface=surface)
        return tmp_working_capital.advise(balances, rating, surfaces, rules) | {"wc_sample": sample}
