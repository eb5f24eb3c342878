"""Chooses the checks of the crisis test, and their thresholds, from a group's own history."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from companies.statements.frames import Floats
from diagnostics.methods.crisis.checks import Check, CrisisRules
from diagnostics.methods.indicators.built_in import INDICATORS
from diagnostics.methods.methodology import ResearchRules
from diagnostics.methods.numerics import clipped_correlations, denoised, finite, quantiles

MIN_OBSERVATIONS = 30
CANDIDATES = {
    "liquidity": ("cash_ratio", "quick_ratio", "current_ratio"),
    "stability": (
        "equity_ratio",
        "stability_ratio",
        "debt_to_equity",
        "own_working_capital_ratio",
        "equity_manoeuvrability",
    ),
    "profitability": ("sales_margin", "roe", "roa"),
    "activity": (
        "asset_turnover",
        "non_current_asset_turnover",
        "inventory_turnover",
        "receivables_turnover",
        "payables_turnover",
    ),
    "value": ("value_added_to_assets", "free_cash_flow_to_assets"),
}
CANDIDATE_KEYS = [key for keys in CANDIDATES.values() for key in keys]
_PUBLISHED = {c.indicator: c for c in CrisisRules().checks if c.indicator != "inventory_turnover"}


@dataclass(frozen=True)
class Candidate:
    """A possible check. An `optional` one is not linked to its group's choice, so it adds to it."""

    group: str
    check: Check
    is_cut_off: bool
    links_inside: int
    chosen: bool
    optional: bool
    failing_share: float


@dataclass(frozen=True)
class Calibration:
    observations: int
    link_correlation: float
    cut_off_share: float
    candidates: list[Candidate]
    correlations: list[list[float | None]]
    left_out: list[str]


def calibrate(indicators: pd.DataFrame, rules: ResearchRules) -> Calibration:
    """Choose checks and thresholds. `indicators` has a row for each filing, on the span basis."""
    correlations = clipped_correlations(indicators[CANDIDATE_KEYS], MIN_OBSERVATIONS)
    linked = pd.DataFrame(
        denoised(correlations.abs().to_numpy()) >= rules.link_correlation,
        correlations.index,
        correlations.columns,
    )
    chosen: list[str] = []
    candidates = []
    for group, keys in CANDIDATES.items():
        members = [key for key in keys if key in linked]
        if not members:
            continue
        inside = {key: int(linked[key][members].sum()) - 1 for key in members}
        choice = min(members, key=lambda key: (-inside[key], linked[key][chosen].sum()))
        optional = [key for key in members if not linked[key][choice]]
        # The paper adds the unlinked member only among the value indicators.
        chosen += [choice, *(optional if group == "value" else [])]
        for key in members:
            values = indicators[key].dropna().to_numpy()
            check, is_cut_off = _check(key, values, rules.cut_off_share)
            failing = float(1 - check.passes(values).mean())
            candidates.append(
                Candidate(
                    group, check, is_cut_off, inside[key], key in chosen, key in optional, failing
                )
            )
    return Calibration(
        len(indicators),
        rules.link_correlation,
        rules.cut_off_share,
        candidates,
        [[None if np.isnan(r) else r for r in row] for row in correlations.to_numpy().tolist()],
        [key for key in CANDIDATE_KEYS if key not in linked],
    )


def _check(key: str, values: Floats, share: float) -> tuple[Check, bool]:
    if key in _PUBLISHED:
        return _PUBLISHED[key], False
    if key in CANDIDATES["profitability"]:
        return Check(key, 0.0), False
    falls = INDICATORS[key].lower_is_better
    # If more than that share is off the scale, the cut comes at the scale's last value.
    cut = np.clip(
        quantiles(values, 1 - share if falls else share)[0], *quantiles(finite(values), 0, 1)
    )
    # Where many sit at the very value, failing them all would cut off far more than the share.
    threshold = float(f"{cut:.4g}")
    at_threshold = bool((values == threshold).sum() > 1)
    return Check(key, threshold, at_threshold, lower_is_better=falls), True
