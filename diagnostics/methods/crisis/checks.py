"""The crisis test: six checks, the length of their vector, and runs of flagged filings."""

from collections.abc import Sequence
from dataclasses import dataclass
from enum import StrEnum

import numpy as np
import pandas as pd

from companies.statements.frames import (
    Flags,
    Floats,
    Positions,
    first_that_holds,
    frame_of,
    name_flags,
)
from diagnostics.methods.indicators.bases import Timeline
from diagnostics.methods.numerics import denoised


class Status(StrEnum):
    CRISIS = "crisis"
    PRE_CRISIS = "pre_crisis"
    NORMAL = "normal"
    UNKNOWN = "unknown"


class AlertKind(StrEnum):
    CRISIS = "crisis"
    PRE_CRISIS = "pre_crisis"
    RECOVERED = "recovered"


FLAGGED = (Status.CRISIS, Status.PRE_CRISIS)
TOO_FEW_CHECKS = "too_few_checks"


@dataclass(frozen=True)
class Check:
    indicator: str
    threshold: float
    passes_at_threshold: bool = False
    lower_is_better: bool = False

    @property
    def comparison(self) -> str:
        signs = "<≤" if self.lower_is_better else ">≥"
        return signs[self.passes_at_threshold]

    def passes(self, values: Floats) -> Flags:
        margin = denoised(values - self.threshold) * (-1 if self.lower_is_better else 1)
        return margin >= 0 if self.passes_at_threshold else margin > 0


@dataclass(frozen=True)
class CrisisRules:
    checks: tuple[Check, ...] = (
        Check("cash_ratio", 0.2, passes_at_threshold=True),
        Check("equity_ratio", 0.5, passes_at_threshold=True),
        Check("roe", 0.0),
        Check("inventory_turnover", 5.32),
        Check("value_added_to_assets", 0.12),
        Check("free_cash_flow_to_assets", 0.04),
    )
    min_assessed: int = 4
    flagged_share: float = 0.5
    months_to_crisis: int = 6


def crisis_test(indicators: pd.DataFrame, time: Timeline, rules: CrisisRules) -> pd.DataFrame:
    """Return each filing's status as it was known then. `indicators` are on the span basis."""
    values = [indicators[check.indicator].to_numpy() for check in rules.checks]
    known = ~np.isnan(values)
    passes = np.array([check.passes(v) for check, v in zip(rules.checks, values, strict=True)])
    assessed, passed = known.sum(axis=0), passes.sum(axis=0)

    judged = assessed >= rules.min_assessed
    flagged = judged & (passed <= rules.flagged_share * assessed)
    run_start = np.where(flagged, time.periods[time.first_of_run(flagged)], np.nan)
    long_enough = 3 * (time.periods - run_start) >= rules.months_to_crisis
    status = first_that_holds(
        {Status.UNKNOWN: ~judged, Status.NORMAL: ~flagged, Status.CRISIS: long_enough},
        Status.PRE_CRISIS,
    )
    return frame_of(
        {
            "crisis_assessed": assessed,
            "crisis_passed": passed,
            "crisis_length": np.where(assessed > 0, np.sqrt(passed), np.nan),
            "crisis_status": status,
            "crisis_reason": first_that_holds({TOO_FEW_CHECKS: ~judged}),
            "failed_checks": _name_checks(known & ~passes, rules.checks),
            "unknown_checks": _name_checks(~known, rules.checks),
            "episode_start": run_start,
            "alert": _alerts(judged, flagged, long_enough, time),
        },
        indicators.index,
    )


def _alerts(judged: Flags, flagged: Flags, in_crisis: Flags, time: Timeline) -> np.ndarray:
    """Return each filing's alert kind, or "" if it enters no new status.

    A recovery follows the last verdict, over any gap.
    """
    rows, warned = np.arange(len(time)), flagged & ~in_crisis
    before, last_verdict = time.last_before(rows >= 0), time.last_before(judged)

    def was(flags: Flags, then: Positions) -> Flags:
        return (then >= 0) & flags[then]

    return first_that_holds(
        {
            AlertKind.CRISIS: in_crisis & ~was(in_crisis, before),
            AlertKind.PRE_CRISIS: warned & ~was(warned, before),
            AlertKind.RECOVERED: judged & ~flagged & was(flagged, last_verdict),
        }
    )


def _name_checks(flags: np.ndarray, checks: Sequence[Check]) -> np.ndarray:
    return name_flags({check.indicator: row for check, row in zip(checks, flags, strict=True)})
