"""Finds the filings that call for an alert, and whether each alert holds at the latest filing."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd

from companies.statements.frames import Flags, Floats, Positions
from companies.statements.periods import QUARTERS_IN_YEAR
from diagnostics.methods.crisis.checks import AlertKind, Check
from diagnostics.methods.diagnosis import Histories
from diagnostics.methods.indicators.bases import Timeline
from diagnostics.methods.numerics import denoised

NEGATIVE_EQUITY, RISK_RISE, RULE = "negative_equity", "risk_rise", "rule"
# A rise of this many points is sharp if it ends in this grade or a worse one.
SHARP_RISE, WORRYING_GRADE = 10, 3


@dataclass(frozen=True)
class Watch:
    """A limit that `periods` filings in a row must breach. With no `company_ids` it covers all."""

    rule_id: int
    indicator: str
    threshold: float
    is_ceiling: bool = False
    periods: int = 1
    company_ids: Sequence[int] = ()

    def breaches(self, values: Floats) -> Flags:
        limit = Check(self.indicator, self.threshold, True, self.is_ceiling)
        return ~np.isnan(values) & ~limit.passes(values)


@dataclass(frozen=True)
class _Found:
    kind: str
    rows: Positions
    is_ongoing: Flags
    values: Floats
    rule_id: int = 0


def find_alerts(histories: Histories, watches: Sequence[Watch] = ()) -> pd.DataFrame:
    """Return a row for each alert that the filings call for.

    `row` is the filing's position. `value` is the figure that set the alert off, if one did.
    """
    found = [*_of_the_crisis_test(histories), _negative_equity(histories), _rises(histories)]
    found += [_breaches(histories, w) for w in watches if w.indicator in histories.own_results]
    counts = [len(each.rows) for each in found]
    return pd.DataFrame(
        {
            "row": np.concatenate([each.rows for each in found]),
            "kind": np.repeat([each.kind for each in found], counts),
            "rule_id": np.repeat([each.rule_id for each in found], counts),
            "is_ongoing": np.concatenate([each.is_ongoing[each.rows] for each in found]),
            "value": np.concatenate([each.values[each.rows] for each in found]),
        }
    )


def _is_last(flags: Flags, time: Timeline) -> Flags:
    """Mark each company's last row among those that are flagged."""
    rows, last = np.flatnonzero(flags), np.zeros(len(flags), dtype=bool)
    last[rows] = time.companies[rows] != np.append(time.companies[rows][1:], -1)
    return last


def _of_the_crisis_test(histories: Histories) -> Iterator[_Found]:
    """Yield the crisis test's alerts.

    A warning holds until the next alert replaces it. A recovery is news for one filing.
    """
    kinds, nothing = histories.crisis["alert"].to_numpy(), np.full(len(histories.timeline), np.nan)
    is_last = _is_last(kinds != "", histories.timeline)
    for kind in AlertKind:
        holds = histories.own_results["is_latest"] if kind is AlertKind.RECOVERED else is_last
        yield _Found(kind.value, np.flatnonzero(kinds == kind), holds, nothing)


def _stretches(known: Flags, breached: Flags, time: Timeline) -> tuple[Positions, Flags]:
    """Number each stretch of breaches, and mark those that last. An unknown value ends none."""
    is_first = time.companies != np.append(-1, time.companies[:-1])
    number = np.cumsum(is_first | (known & ~breached))
    return number, np.isin(number, number[_is_last(known, time) & breached])


def _first_in_each(stretch: Positions, flags: Flags) -> Positions:
    rows = np.flatnonzero(flags)
    return rows[np.unique(stretch[rows], return_index=True)[1]]


def _negative_equity(histories: Histories) -> _Found:
    equity = histories.trailing.amount("equity")
    sign = np.where(np.isnan(equity), histories.indicators["equity_ratio"], equity)
    stretch, lasts = _stretches(~np.isnan(sign), sign < 0, histories.timeline)
    return _Found(NEGATIVE_EQUITY, _first_in_each(stretch, sign < 0), lasts, equity)


def _breaches(histories: Histories, watch: Watch) -> _Found:
    time, values = histories.timeline, histories.own_results[watch.indicator].astype(float)
    breached = watch.breaches(values)
    if watch.company_ids:
        breached &= histories.filings["company_id"].isin(watch.company_ids).to_numpy()
    rows = np.arange(len(time))
    in_a_row = rows - time.first_of_run(breached) + 1
    stretch, lasts = _stretches(~np.isnan(values), breached, time)
    raised = _first_in_each(stretch, breached & (in_a_row >= watch.periods))
    return _Found(RULE, raised, lasts, values, watch.rule_id)


def _rises(histories: Histories) -> _Found:
    """Find sharp rises of the risk score above its lowest of the past year.

    A climb raises one alert, unless it leaps again.
    """
    time, results = histories.timeline, histories.own_results
    scores, gaps = results["risk_score"], pd.factorize(results["risk_missing"])[0].astype(float)
    # Scores that rest on different indicators would show a rise that is only one of data.
    earlier = [
        np.where(time.at(gaps, then) == gaps, time.at(scores, then), np.nan)
        for then in (time.periods - lag for lag in range(1, QUARTERS_IN_YEAR + 1))
    ]
    previous = pd.DataFrame(np.transpose(earlier)).bfill(axis=1)[0].to_numpy()
    rise = denoised(scores - np.fmin.reduce(earlier))
    is_sharp = (rise >= SHARP_RISE) & (results["risk_grade"] >= WORRYING_GRADE)
    has_leapt = is_sharp & (denoised(scores - previous) >= SHARP_RISE)
    stretch, lasts = _stretches(~np.isnan(scores), is_sharp, time)
    has_leapt[_first_in_each(stretch, is_sharp)] = True
    return _Found(RISK_RISE, np.flatnonzero(has_leapt), lasts & _is_last(has_leapt, time), rise)
