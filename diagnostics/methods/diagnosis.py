"""Runs every method. The command line and the workers both come through here."""

from collections.abc import Callable, Collection, Iterator, Sequence
from contextlib import AbstractContextManager, nullcontext
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pandas as pd

from companies.statements.checks import doubts
from companies.statements.comparatives import settle
from companies.statements.frames import Positions, Statements, frame_of, with_inherited_industries
from diagnostics.methods.contract import Columns
from diagnostics.methods.crisis.checks import crisis_test
from diagnostics.methods.indicators.bases import Span, Trailing
from diagnostics.methods.indicators.built_in import compute_indicators
from diagnostics.methods.methodology import Methodology
from diagnostics.methods.peers.comparison import (
    BALANCE_COLUMNS,
    Fits,
    PeerComparison,
    compare_with_peers,
    compared_columns,
)
from diagnostics.methods.peers.group_rows import GroupRows
from diagnostics.methods.peers.groups import group_keys, ranking_places
from diagnostics.methods.registry import METHODS
from diagnostics.methods.working_capital.advice import Balances

_DESCRIPTION = ("company", "name", "industry", "monitored", "company_id", "filing_id")
# Like `map`, but the work may go on in the background while the block runs.
MapGroups = Callable[[Callable, Sequence[str]], AbstractContextManager[Iterator]]


class Histories:
    """The results that follow from each company's own filings, with no regard to its peers."""

    def __init__(self, statements: Statements, methodology: Methodology) -> None:
        self.settled = settle(statements)
        statements, support = self.settled.filings, self.settled.support
        self.methodology = methodology
        self.filings = with_inherited_industries(statements.filings)
        if "monitored" not in self.filings:
            self.filings["monitored"] = True
        self.statements = Statements(self.filings, statements.amounts)
        self.span, self.trailing = (
            Span(self.statements, support),
            Trailing(self.statements, support),
        )
        self.timeline = self.span.timeline
        self.indicators = compute_indicators(self.trailing, methodology.catalogue.values())
        self.balances = Balances.of(self.trailing)
        self.in_fit = ~self.filings["company"].isin(methodology.excluded).to_numpy()

    @cached_property
    def checked(self) -> pd.DataFrame:
        """Compute the indicators of the crisis test, on its own basis."""
        catalogue, checks = self.methodology.catalogue, self.methodology.crisis.checks
        return compute_indicators(self.span, (catalogue[check.indicator] for check in checks))

    @cached_property
    def crisis(self) -> pd.DataFrame:
        return crisis_test(self.checked, self.timeline, self.methodology.crisis)

    @cached_property
    def groups(self) -> np.ndarray:
        return group_keys(self.filings, self.methodology.grouping)

    def group_rows(self, rows: Positions) -> GroupRows:
        time, revenue = self.timeline, self.trailing.amount("revenue")
        return GroupRows(
            time.companies[rows],
            time.periods[rows],
            revenue[rows],
            self.in_fit[rows],
            self.indicators.iloc[rows],
        )

    @cached_property
    def own_results(self) -> Columns:
        """Compute each filing's indicators, and every method's results that need no peers."""
        time, frames = self.timeline, (self.filings.filter(_DESCRIPTION), self.indicators)
        computed = (method.compute(self) for method in METHODS if method.compute)
        return {
            **{str(name): column.to_numpy() for frame in frames for name, column in frame.items()},
            **{name: values for columns in computed for name, values in columns.items()},
            "data_doubts": doubts(self.settled),
            "revenue": self.trailing.amount("revenue"),
            "filing_period": time.periods,
            "is_latest": time.companies != np.append(time.companies[1:], -1),
        }

    def seen_by_peers(self, places: pd.DataFrame) -> Columns:
        """Return what the peer comparison needs of the filing behind each row of a ranking."""
        known = {str(name): column.to_numpy() for name, column in self.indicators.items()}
        known |= {key: getattr(self.balances, name) for key, name in BALANCE_COLUMNS.items()}
        known |= {"company": self.filings["company"].to_numpy(), "in_fit": self.in_fit}
        where = {name: places[name].to_numpy() for name in ("group", "period", "stands_in")}
        return where | self._at(places, known | {"revenue": self.trailing.amount("revenue")})

    def own_results_at(self, places: pd.DataFrame) -> Columns:
        """Return the own results of the filing behind each row of a ranking."""
        own = self._at(places, self.own_results)
        return own | {"is_latest": own["is_latest"] & ~places["stands_in"].to_numpy()}

    seated = own_results_at  # Its name in release 0.1.0.

    def _at(self, places: pd.DataFrame, by_filing: Columns) -> Columns:
        filing = places["filing"].to_numpy()
        if np.array_equal(filing, np.arange(len(self.filings))):
            return by_filing
        return {name: values[filing] for name, values in by_filing.items()}


@dataclass(frozen=True)
class Diagnosis:
    """The output of `diagnose`.

    `results` has a row for each filing and each stand-in, with its indicators and results. `others`
    has the results that depend on peers, for the rows that were given under that name.
    """

    results: pd.DataFrame
    fits: Fits
    histories: Histories
    others: pd.DataFrame


def _in_this_process(work: Callable, keys: Sequence[str]) -> AbstractContextManager[Iterator]:
    return nullcontext(map(work, keys))


def diagnose(
    statements: Statements,
    methodology: Methodology,
    only_group: str | Collection[str] | None = None,
    others: pd.DataFrame | None = None,
    processes: int = 1,
    map_groups: MapGroups = _in_this_process,
) -> Diagnosis:
    """Rate every filing, or those of some groups, given the whole history of their companies.

    Companies that have not changed since an earlier diagnosis need no statements: their rows of
    its results can be given as `others`, with at least the `compared_columns`. Without them,
    `map_groups` may share the groups among processes. Nothing forks here, so `processes` is
    accepted and has no effect.
    """
    histories = Histories(statements, methodology)
    filed = None if others is None else others.loc[~others["stands_in"], ["group", "period"]]
    places = ranking_places(histories.filings, histories.groups, histories.timeline, filed)
    if only_group is not None:
        keys = [only_group] if isinstance(only_group, str) else list(only_group)
        places = places[places["group"].isin(keys)]
    seen = histories.seen_by_peers(places)
    if others is None:
        comparison = PeerComparison(seen, methodology)
        with map_groups(comparison.rate, list(comparison.groups)) as rated:
            own = seen | histories.own_results_at(places)
            compared, fits = comparison.gather(rated)
        return Diagnosis(frame_of(own | compared), fits, histories, pd.DataFrame())

    own = seen | histories.own_results_at(places)
    everyone = {n: np.append(own[n], others[n]) for n in compared_columns(methodology)}
    order = by_company_and_period(everyone["company"], everyone["period"])
    compared, fits = compare_with_peers({n: v[order] for n, v in everyone.items()}, methodology)
    ours, theirs = (
        {name: values[rows] for name, values in compared.items()}
        for rows in np.split(np.argsort(order), [len(places)])
    )
    return Diagnosis(
        frame_of(own | ours), fits, histories, frame_of(theirs, others.index, copy=False)
    )


def by_company_and_period(companies: np.ndarray, periods: np.ndarray) -> Positions:
    return np.lexsort((periods, pd.factorize(companies, sort=True)[0]))
