"""All the methods in turn. The command line and the workers both come through here."""

from collections.abc import Collection
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pandas as pd

from companies.statements.checks import doubts
from companies.statements.comparatives import settle
from companies.statements.frames import Positions, Statements, frame_of, with_inherited_industries
from config.cli.forking import forked_map
from diagnostics.methods.classic_scores.scores import classic_scores
from diagnostics.methods.crisis.checks import crisis_test
from diagnostics.methods.dynamics.similarity import reference_dynamics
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
from diagnostics.methods.peers.group_diagnosis import Columns
from diagnostics.methods.peers.group_rows import GroupRows
from diagnostics.methods.peers.groups import group_keys, seats
from diagnostics.methods.risk.scoring import risk_columns
from diagnostics.methods.working_capital.advice import Balances, strategies

_DESCRIPTION = ("company", "name", "industry", "monitored", "company_id", "filing_id")


class Histories:
    """What follows from each company's own filings, with no regard to its peers."""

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
        """The indicators of the crisis test, on its own basis."""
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
        rules, time = self.methodology, self.timeline
        risk = risk_columns(self.trailing, rules.risk)
        frames = (self.filings.filter(_DESCRIPTION), self.indicators, self.crisis)
        return {
            **{str(name): column.to_numpy() for frame in frames for name, column in frame.items()},
            **reference_dynamics(self.indicators, time, rules.dynamics, rules.falling),
            **classic_scores(self.trailing, rules.zones),
            **risk,
            # An almost empty filing must not take a company off the top of the lists.
            **{
                f"known_{name}": pd.Series(risk[name]).groupby(time.companies).ffill().to_numpy()
                for name in ("risk_score", "risk_grade")
            },
            "wc_strategy": strategies(
                self.balances.first, self.balances.second, rules.working_capital
            ),
            "data_doubts": doubts(self.settled),
            "revenue": self.trailing.amount("revenue"),
            "filing_period": time.periods,
            "is_latest": time.companies != np.append(time.companies[1:], -1),
        }

    def seen_by_peers(self, places: pd.DataFrame) -> Columns:
        """For each place in a ranking, what the comparison needs of its filing."""
        known = {str(name): column.to_numpy() for name, column in self.indicators.items()}
        known |= {key: getattr(self.balances, name) for key, name in BALANCE_COLUMNS.items()}
        known |= {"company": self.filings["company"].to_numpy(), "in_fit": self.in_fit}
        seated = {name: places[name].to_numpy() for name in ("group", "period", "stands_in")}
        return seated | self._at(places, known | {"revenue": self.trailing.amount("revenue")})

    def seated(self, places: pd.DataFrame) -> Columns:
        """For each place in a ranking, its filing's own results."""
        own = self._at(places, self.own_results)
        return own | {"is_latest": own["is_latest"] & ~places["stands_in"].to_numpy()}

    def _at(self, places: pd.DataFrame, by_filing: Columns) -> Columns:
        filing = places["filing"].to_numpy()
        if np.array_equal(filing, np.arange(len(self.filings))):
            return by_filing
        return {name: values[filing] for name, values in by_filing.items()}


@dataclass(frozen=True)
class Diagnosis:
    """`results` has a row for each filing and each stand-in, with its indicators and results.

    `others` has the results that depend on peers, for the rows that were given under that name.
    """

    results: pd.DataFrame
    fits: Fits
    histories: Histories
    others: pd.DataFrame


def diagnose(
    statements: Statements,
    methodology: Methodology,
    only_group: str | Collection[str] | None = None,
    others: pd.DataFrame | None = None,
    processes: int = 1,
) -> Diagnosis:
    """Rate every filing, or those of some groups, given the whole history of their companies.

    Companies that have not changed since an earlier diagnosis need no statements: their rows of
    its results can be given as `others`, with at least the `compared_columns`. Without them, the
    groups are shared among `processes`.
    """
    histories = Histories(statements, methodology)
    filed = None if others is None else others.loc[~others["stands_in"], ["group", "period"]]
    places = seats(histories.filings, histories.groups, histories.timeline, filed)
    if only_group is not None:
        keys = [only_group] if isinstance(only_group, str) else list(only_group)
        places = places[places["group"].isin(keys)]
    seen = histories.seen_by_peers(places)
    if others is None:
        comparison = PeerComparison(seen, methodology)
        with forked_map(comparison.rate, list(comparison.groups), processes) as rated:
            seated = seen | histories.seated(places)
            compared, fits = comparison.gather(rated)
        return Diagnosis(frame_of(seated | compared), fits, histories, pd.DataFrame())

    seated = seen | histories.seated(places)
    everyone = {n: np.append(seated[n], others[n]) for n in compared_columns(methodology)}
    order = in_seating_order(everyone["company"], everyone["period"])
    compared, fits = compare_with_peers({n: v[order] for n, v in everyone.items()}, methodology)
    ours, theirs = (
        {name: values[rows] for name, values in compared.items()}
        for rows in np.split(np.argsort(order), [len(places)])
    )
    return Diagnosis(
        frame_of(seated | ours), fits, histories, frame_of(theirs, others.index, copy=False)
    )


def in_seating_order(companies: np.ndarray, periods: np.ndarray) -> Positions:
    return np.lexsort((periods, pd.factorize(companies, sort=True)[0]))
