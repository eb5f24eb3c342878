"""All the methods in turn. The command line and the workers both come through here."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pandas as pd

from companies.statements.checks import doubts
from companies.statements.comparatives import settle
from companies.statements.frames import Positions, Statements, rows_by, with_inherited_industries
from diagnostics.methods.bases import Span, Trailing
from diagnostics.methods.classic_scores import classic_scores
from diagnostics.methods.crisis import crisis_test
from diagnostics.methods.dynamics import reference_dynamics
from diagnostics.methods.group_diagnosis import Columns, Fitted, GroupDiagnosis
from diagnostics.methods.group_rows import GroupRows
from diagnostics.methods.indicators import compute_indicators
from diagnostics.methods.methodology import Methodology
from diagnostics.methods.peer_groups import NO_GROUP, group_keys, seats
from diagnostics.methods.peer_rating import blank_results
from diagnostics.methods.risk.scoring import risk_columns
from diagnostics.methods.working_capital import Balances, strategies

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


@dataclass(frozen=True)
class Diagnosis:
    """`results` has a row for each filing and each stand-in, with its indicators and results."""

    results: pd.DataFrame
    fits: dict[tuple[str, int], Fitted]
    histories: Histories


def diagnose(
    statements: Statements, methodology: Methodology, only_group: str | None = None
) -> Diagnosis:
    """Rate every filing, or those of one group, given the whole history of its companies."""
    histories = Histories(statements, methodology)
    places = seats(histories.filings, histories.groups, histories.timeline)
    if only_group is not None:
        places = places[places["group"] == only_group].reset_index(drop=True)
    filing, stands_in = places["filing"].to_numpy(), places["stands_in"].to_numpy()

    by_filing, by_place, fits = dict(histories.own_results), blank_results(len(places)), {}
    by_place["benchmark"] = np.full(len(places), "", dtype=object)
    # A diagnosis of nobody still needs the columns, so it is given one empty group.
    for key, held in (rows_by(places, "group") or {NO_GROUP: filing}).items():
        filed = filing[held][~stands_in[held]]
        group = GroupDiagnosis(key, histories.group_rows(filed), methodology)
        for name, values in group.rate_filings(histories.balances.take(filed)).items():
            kind = float if values.dtype == float else object
            if name not in by_filing:
                by_filing[name] = np.empty(len(histories.filings), kind)
            by_filing[name][filed] = values
        for period, fitted in group.fitted.items():
            now = held[places["period"].to_numpy()[held] == period]
            peers = histories.indicators.iloc[filing[now]]
            for name, values in group.rate_peers(
                period, peers, histories.in_fit[filing[now]]
            ).items():
                by_place[name][now] = values
            by_place["benchmark"][now] = group.benchmark_at(period)
            fits[key, period] = fitted

    # A stand-in keeps the results of its filing, apart from its place in the ranking.
    columns = {name: values[filing] for name, values in by_filing.items()}
    columns["is_latest"] &= ~stands_in
    seated = {name: places[name].to_numpy() for name in ("group", "period", "stands_in")}
    return Diagnosis(pd.DataFrame(seated | columns | by_place), fits, histories)
