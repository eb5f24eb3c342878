"""Comparing companies with their peers, in any number of groups."""

from dataclasses import fields

import numpy as np

from companies.statements.frames import Positions, frame_of, rows_by
from diagnostics.methods.group_diagnosis import Columns, Fitted, GroupDiagnosis
from diagnostics.methods.group_rows import GroupRows
from diagnostics.methods.methodology import Methodology
from diagnostics.methods.numerics import as_records
from diagnostics.methods.peer_groups import NO_GROUP
from diagnostics.methods.peer_rating import blank_results
from diagnostics.methods.working_capital import Balances

Fits = dict[tuple[str, int], Fitted]

# The dot keeps them apart from any indicator's key.
BALANCE_COLUMNS = {f"balance.{each.name}": each.name for each in fields(Balances)}
_SEAT = ("group", "company", "period", "stands_in", "in_fit", "revenue", *BALANCE_COLUMNS)


def compared_columns(methodology: Methodology) -> list[str]:
    """All that the comparison knows of a place in a ranking."""
    return [*_SEAT, *_indicators_in_use(methodology)]


def _indicators_in_use(methodology: Methodology) -> list[str]:
    lent = (use.benchmark.parameters.peers for use in methodology.benchmarks)
    of_benchmarks = (
        key
        for fit in filter(None, lent)
        for keys in (fit.required, fit.caps, *(block.indicators for block in fit.blocks.values()))
        for key in keys
    )
    own = (*methodology.peers.indicators, *methodology.value_added.terms)
    return list(dict.fromkeys((*own, *of_benchmarks)))


def compare_with_peers(seated: Columns, methodology: Methodology) -> tuple[Columns, Fits]:
    """`seated` has the `compared_columns`, by company and then by period."""
    comparison = _Comparison(seated, methodology)
    groups = rows_by(frame_of({"group": seated["group"]}), "group")
    # A diagnosis of nobody still needs the columns, so it is given one empty group.
    for key, held in (groups or {NO_GROUP: np.arange(0)}).items():
        comparison.rate(key, held)
    return comparison.by_filing | comparison.by_place, comparison.fits


class _Comparison:
    def __init__(self, seated: Columns, methodology: Methodology) -> None:
        self.seated, self.methodology, self.count = seated, methodology, len(seated["group"])
        self.companies = np.cumsum(seated["company"] != np.roll(seated["company"], 1))
        self.indicators = as_records(seated, _indicators_in_use(methodology))
        self.balances = Balances(*(seated[name] for name in BALANCE_COLUMNS))
        self.by_filing: Columns = {}
        self.by_place = blank_results(self.count) | {"benchmark": np.full(self.count, "", object)}
        self.fits: Fits = {}

    def rate(self, key: str, held: Positions) -> None:
        periods, in_fit = self.seated["period"], self.seated["in_fit"]
        has_filed = ~self.seated["stands_in"][held]
        filed = held[has_filed]
        rows = GroupRows(
            self.companies[filed],
            periods[filed],
            self.seated["revenue"][filed],
            in_fit[filed],
            self.indicators.take(filed),
        )
        group = GroupDiagnosis(key, rows, self.methodology)
        # A stand-in keeps the results of its filing, apart from its place in the ranking.
        its_filing = np.cumsum(has_filed) - 1
        for name, values in group.rate_filings(self.balances.take(filed)).items():
            if name not in self.by_filing:
                self.by_filing[name] = np.empty(self.count, values.dtype)
            self.by_filing[name][held] = values[its_filing]
        for period, fitted in group.fitted.items():
            now = held[periods[held] == period]
            ranked = group.rate_peers(period, self.indicators.take(now), in_fit[now])
            for name, values in ranked.items():
                self.by_place[name][now] = values
            self.by_place["benchmark"][now] = group.benchmark_at(period)
            self.fits[key, period] = fitted
