"""All the methods in turn. The command line and the workers both come through here."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from companies.statements.frames import Statements, rows_by, with_inherited_industries
from diagnostics.methods import peer_rating
from diagnostics.methods.bases import Span, Trailing
from diagnostics.methods.crisis import crisis_test
from diagnostics.methods.indicators import INDICATORS, compute_indicators
from diagnostics.methods.methodology import Methodology
from diagnostics.methods.peer_fit import PeerFit, Unrated, fit_peers
from diagnostics.methods.peer_groups import NO_GROUP, group_keys, seats

CRISIS_RESULTS = ["crisis_assessed", "crisis_passed", "crisis_length", "crisis_status"]
RESULT_NAMES = [
    *CRISIS_RESULTS,
    *peer_rating.NUMBER_COLUMNS,
    "crisis_reason",
    "failed_checks",
    "peer_reason",
]
WHOLE_NUMBER_RESULTS = [
    "crisis_assessed",
    "crisis_passed",
    "peer_count",
    *(name for b in peer_rating.BLOCK_COLUMNS.values() for name in (b.risk_class, b.rank)),
]


class Histories:
    """What follows from each company's own filings, with no regard to its peers."""

    def __init__(self, statements: Statements, methodology: Methodology) -> None:
        statements = statements.in_order()
        self.filings = with_inherited_industries(statements.filings)
        self.statements = Statements(self.filings, statements.amounts)
        self.span, self.trailing = Span(self.statements), Trailing(self.statements)
        self.timeline = self.span.timeline
        self.indicators = compute_indicators(self.trailing, INDICATORS.values())
        checked = (INDICATORS[check.indicator] for check in methodology.crisis.checks)
        self.checked = compute_indicators(self.span, checked)
        self.crisis = crisis_test(self.checked, self.timeline, methodology.crisis)


@dataclass(frozen=True)
class Diagnosis:
    """`results` has a row for each filing and each stand-in, with its indicators and results."""

    results: pd.DataFrame
    fits: dict[tuple[str, int], PeerFit]


def diagnose(
    statements: Statements, methodology: Methodology, only_group: str | None = None
) -> Diagnosis:
    """Rate every filing, or those of one group, given the whole history of its companies."""
    histories = Histories(statements, methodology)
    filings, time = histories.filings, histories.timeline
    if "monitored" not in filings:
        filings = filings.assign(monitored=True)
    places = seats(filings, group_keys(filings), time)
    if only_group is not None:
        places = places[places["group"] == only_group].reset_index(drop=True)

    own = pd.concat([filings, histories.indicators, histories.crisis], axis="columns").assign(
        revenue=histories.trailing.amount("revenue"),
        is_latest=time.companies != np.append(time.companies[1:], -1),
    )
    own = own.rename(columns={"period": "filing_period"}).iloc[places["filing"]]
    results = pd.concat([places, own.reset_index(drop=True)], axis="columns")
    results["is_latest"] &= ~results["stands_in"]
    peer_results, fits = _rate_groups(results, methodology)
    return Diagnosis(pd.concat([results, peer_results], axis="columns"), fits)


def _rate_groups(
    results: pd.DataFrame, methodology: Methodology
) -> tuple[pd.DataFrame, dict[tuple[str, int], PeerFit]]:
    indicators = results[methodology.peers.indicators]
    columns = peer_rating.blank_results(len(results))
    fits = {}
    for (group, period), rows in rows_by(results, "group", "period").items():
        peers = indicators.iloc[rows]
        fit = (
            PeerFit(Unrated.NO_INDUSTRY)
            if group == NO_GROUP
            else fit_peers(peers, methodology.peers)
        )
        fits[group, int(period)] = fit
        for name, values in peer_rating.rate_peers(peers, fit).items():
            columns[name][rows] = values
    return pd.DataFrame(columns, index=results.index), fits
