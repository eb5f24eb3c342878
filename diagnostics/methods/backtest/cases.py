"""Filings paired with what followed them.

A frame of cases has `company`, `period` (the filing's), `distressed`, and `outcome_period`, which
is always later: when distress was first seen, or else when the company was last seen sound.
"""

from dataclasses import dataclass

import pandas as pd

from companies.statements.notices import gettext_noop as _
from companies.statements.periods import QUARTERS_IN_YEAR

MONTHS_IN_QUARTER = 3
HORIZONS_IN_MONTHS = range(MONTHS_IN_QUARTER, 121, MONTHS_IN_QUARTER)
DEFAULT_HORIZON = 2 * QUARTERS_IN_YEAR
LEFT_OUT_TITLES = {
    "already_distressed": _("the company was already in distress"),
    "no_earlier_filing": _("no filing precedes the outcome within the horizon"),
    "same_filing": _("another outcome follows the same filing"),
    "censored": _("the filings end before the horizon does"),
    "unknown_equity": _("the equity ratio is unknown"),
}
_KEY = ["company", "period"]


@dataclass(frozen=True)
class LeftOut:
    """Counts of the given outcomes, or of filings if outcomes are derived, that made no case."""

    already_distressed: int = 0
    no_earlier_filing: int = 0
    same_filing: int = 0
    censored: int = 0
    unknown_equity: int = 0


@dataclass(frozen=True)
class Cases:
    """The cases of a back-test, with its `horizon` in quarters."""

    frame: pd.DataFrame
    horizon: int
    derived: bool
    left_out: LeftOut

    @property
    def horizon_months(self) -> int:
        return self.horizon * MONTHS_IN_QUARTER


def find_cases(filings: pd.DataFrame, outcomes: pd.DataFrame | None, horizon: int) -> Cases:
    if outcomes is None:
        return derived_cases(filings, horizon)
    return given_cases(filings, outcomes, horizon)


def given_cases(
    filings: pd.DataFrame, outcomes: pd.DataFrame, horizon: int = DEFAULT_HORIZON
) -> Cases:
    """Pair each outcome with its company's latest filing before it, and within the horizon."""
    filed, outcomes = _keys(filings), _keys(outcomes, "distressed")
    paired = pd.merge_asof(
        outcomes.rename(columns={"period": "outcome_period"}),
        filed,
        left_on="outcome_period",
        right_on="period",
        by="company",
        allow_exact_matches=False,
        tolerance=horizon,
    ).dropna(subset="period")
    paired = paired.astype({"period": "int64"}).sort_values("period")
    # To name a company that was in distress when it filed is no forecast.
    then = pd.merge_asof(paired[_KEY], outcomes, on="period", by="company")
    fresh = paired[~then["distressed"].eq(True).to_numpy()]
    soonest_first = fresh["outcome_period"].where(fresh["distressed"], -fresh["outcome_period"])
    ranked = fresh.assign(order=soonest_first).sort_values(
        ["distressed", "order"], ascending=[False, True]
    )
    frame = _tidy(ranked.drop_duplicates(_KEY))
    left_out = LeftOut(
        already_distressed=len(paired) - len(fresh),
        no_earlier_filing=len(outcomes) - len(paired),
        same_filing=len(fresh) - len(frame),
    )
    return Cases(frame, horizon, False, left_out)


def derived_cases(filings: pd.DataFrame, horizon: int = DEFAULT_HORIZON) -> Cases:
    """Label filings as distressed where positive equity turns negative within the horizon.

    `filings` needs `equity_ratio` beside `company` and `period`.
    """
    filed = _keys(filings, "equity_ratio")
    known = filed.dropna(subset="equity_ratio")
    solvent = known[known["equity_ratio"] > 0]
    # Later filings could only enter by failing early, which would overstate how many fail.
    uncensored = solvent.loc[solvent["period"] + horizon <= known["period"].max(), _KEY]
    negative = known[known["equity_ratio"] < 0]
    failed = _next(uncensored, negative, after=1, up_to=horizon)["outcome_period"]
    # A yearly filer answers for an interim filing up to three quarters late.
    seen = _next(uncensored, known, after=horizon, up_to=horizon + QUARTERS_IN_YEAR - 1)
    sound = seen["outcome_period"].where(seen["equity_ratio"] >= 0)
    labelled = uncensored.reset_index(drop=True).assign(
        distressed=failed.notna(), outcome_period=failed.fillna(sound)
    )
    frame = _tidy(labelled.dropna(subset="outcome_period"))
    left_out = LeftOut(
        already_distressed=len(known) - len(solvent),
        censored=len(solvent) - len(frame),
        unknown_equity=len(filed) - len(known),
    )
    return Cases(frame, horizon, True, left_out)


def own_filings(results: pd.DataFrame) -> pd.DataFrame:
    """Drop the stand-ins, which only repeat an earlier filing under a later period."""
    return results[~results["stands_in"]] if "stands_in" in results else results


def _keys(frame: pd.DataFrame, *more: str) -> pd.DataFrame:
    typed = own_filings(frame)[[*_KEY, *more]].astype({"company": "str", "period": "int64"})
    return typed.sort_values("period", ignore_index=True)


def _next(starts: pd.DataFrame, among: pd.DataFrame, after: int, up_to: int) -> pd.DataFrame:
    """Find each start's company's first row from `after` to `up_to` quarters later."""
    return pd.merge_asof(
        starts.assign(period=starts["period"] + after),
        among.assign(outcome_period=among["period"]),
        on="period",
        by="company",
        direction="forward",
        tolerance=up_to - after,
    )


def _tidy(cases: pd.DataFrame) -> pd.DataFrame:
    typed = cases.astype({"distressed": bool, "outcome_period": "int64"})
    return typed[[*_KEY, "distressed", "outcome_period"]].sort_values(_KEY, ignore_index=True)
