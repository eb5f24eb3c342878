"""Compares companies with their peers, in any number of groups."""

from collections.abc import Iterable
from dataclasses import fields

import numpy as np

from companies.statements.frames import frame_of, rows_by, same_text
from diagnostics.methods.contract import Columns
from diagnostics.methods.methodology import Methodology
from diagnostics.methods.numerics import IndicatorColumns
from diagnostics.methods.peer_rating.rating import blank_results
from diagnostics.methods.peers.group_diagnosis import Fitted, GroupDiagnosis
from diagnostics.methods.peers.group_rows import GroupRows
from diagnostics.methods.peers.groups import NO_GROUP
from diagnostics.methods.registry import METHODS
from diagnostics.methods.working_capital.advice import Balances

Fits = dict[tuple[str, int], Fitted]

# The dot keeps them apart from any indicator's key.
BALANCE_COLUMNS = {f"balance.{each.name}": each.name for each in fields(Balances)}
_ROW_COLUMNS = ("group", "company", "period", "stands_in", "in_fit", "revenue", *BALANCE_COLUMNS)


def compared_columns(methodology: Methodology) -> list[str]:
    """List the columns that the comparison reads for each row of a ranking."""
    return [*_ROW_COLUMNS, *_indicators_in_use(methodology)]


def _indicators_in_use(methodology: Methodology) -> list[str]:
    lent = (use.benchmark.parameters.peers for use in methodology.benchmarks)
    of_benchmarks = (
        key
        for fit in filter(None, lent)
        for keys in (fit.required, fit.caps, *(block.indicators for block in fit.blocks.values()))
        for key in keys
    )
    own = (key for method in METHODS if method.compared for key in method.compared(methodology))
    return list(dict.fromkeys((*own, *of_benchmarks)))


class PeerComparison:
    """Rates each peer group. `seated` has the `compared_columns`, by company and then by period."""

    def __init__(self, seated: Columns, methodology: Methodology) -> None:
        self.places, self.methodology = seated, methodology
        self.companies = np.cumsum(seated["company"] != np.roll(seated["company"], 1))
        self.indicators = IndicatorColumns.of(seated, _indicators_in_use(methodology))
        self.balances = Balances(*(seated[name] for name in BALANCE_COLUMNS))
        # A diagnosis of nobody still needs the columns, so it is given one empty group.
        groups = rows_by(frame_of({"group": seated["group"]}), "group") or {NO_GROUP: np.arange(0)}
        self.groups = dict(sorted(groups.items(), key=lambda group: -len(group[1])))

    def rate(self, key: str) -> tuple[Columns, Fits]:
        """Compute one group's results, and its fit at each period."""
        held, in_fit = self.groups[key], self.places["in_fit"]
        periods, has_filed = self.places["period"][held], ~self.places["stands_in"][held]
        filed = held[has_filed]
        rows = GroupRows(
            self.companies[filed],
            periods[has_filed],
            self.places["revenue"][filed],
            in_fit[filed],
            self.indicators.take(filed),
        )
        group = GroupDiagnosis(key, rows, self.methodology)
        # A stand-in keeps the results of its filing, apart from its place in the ranking.
        its_filing, rated = np.cumsum(has_filed) - 1, group.rate_filings(self.balances.take(filed))
        results = {name: values[its_filing] for name, values in rated.items()}
        results |= blank_results(len(held)) | {"benchmark": same_text(len(held), "")}
        for period in group.fitted:
            now = np.flatnonzero(periods == period)
            ranked = group.rate_peers(period, self.indicators.take(held[now]), in_fit[held[now]])
            for name, values in ranked.items():
                results[name][now] = values
            results["benchmark"][now] = group.benchmark_at(period)
        return results, {(key, period): fitted for period, fitted in group.fitted.items()}

    def gather(self, rated: Iterable[tuple[Columns, Fits]]) -> tuple[Columns, Fits]:
        """Merge what `rate` returned for each of the `groups`, in their order."""
        columns: Columns = {}
        fits: Fits = {}
        for held, (results, fitted) in zip(self.groups.values(), rated, strict=True):
            for name, values in results.items():
                if name not in columns:
                    columns[name] = np.empty(len(self.companies), values.dtype)
                columns[name][held] = values
            fits |= fitted
        return columns, dict(sorted(fits.items()))


def compare_with_peers(seated: Columns, methodology: Methodology) -> tuple[Columns, Fits]:
    comparison = PeerComparison(seated, methodology)
    return comparison.gather(map(comparison.rate, comparison.groups))
