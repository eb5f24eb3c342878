"""Rates one peer group's filings against each period's norms, and gives them their levels."""

from typing import TYPE_CHECKING

import numpy as np

from companies.statements.frames import Floats, first_that_holds, same_text
from diagnostics.methods.contract import Columns
from diagnostics.methods.settings.benchmarks import NORM_PRESETS
from diagnostics.methods.value_added import levels
from diagnostics.methods.value_added.rating import Norms, peer_norms, value_added_rating

if TYPE_CHECKING:
    from diagnostics.methods.peers.group_diagnosis import GroupDiagnosis


def rate_group(group: "GroupDiagnosis") -> Columns:
    rows, rules = group.rows, group.methodology.value_added
    rating, reason = _ratings(group)
    yearly = levels.yearly_rating(rows, rating)
    _fit_spreads(group, yearly)
    mean, deviation = spreads(group)
    level = levels.level_of(yearly, mean, deviation)
    long_run = levels.long_run_level(rows, level)
    why_no_level = first_that_holds({group.why_alone: np.isnan(mean)}, levels.NO_SPREAD)
    return {
        "value_added_rating": rating,
        "value_added_yearly": yearly,
        "value_added_level": level,
        "value_added_own_level": levels.own_level(rows, yearly, rules.min_own_years),
        "value_added_long_run": long_run,
        "value_added_verdict": levels.verdict_of(long_run),
        "value_added_reason": np.where(np.isnan(level) & (reason == ""), why_no_level, reason),
    }


def spreads(group: "GroupDiagnosis") -> Floats:
    """Return the mean and the deviation that were fitted for each filing's period."""
    found = np.full((2, len(group.rows)), np.nan)
    for period, fitted in group.fitted.items():
        if spread := fitted.parameters.spread:
            found[:, group.rows.periods == period] = [[spread.mean], [spread.deviation]]
    return found


def _norms(group: "GroupDiagnosis", period: int) -> Norms | None:
    rules, lendable = group.methodology.value_added, group.lendable.norms
    norms = NORM_PRESETS.get(rules.preset)
    if norms is None and group.has_peers:
        norms = peer_norms(group.rows, period, rules, group.methodology.peers.min_companies)
    if lendable and (norms is None or group.always_borrows):
        norms, group.fitted[period].lent_norms = lendable, True
    return norms and norms.for_terms(rules.terms)


def _ratings(group: "GroupDiagnosis") -> tuple[Floats, np.ndarray]:
    rows = group.rows
    rating, reason = np.full(len(rows), np.nan), same_text(len(rows), group.why_alone.value)
    for period in group.fitted:
        if norms := _norms(group, period):
            now = np.flatnonzero(rows.periods == period)
            rating[now], reason[now] = value_added_rating(rows.indicators.take(now), norms)
            group.keep(period, norms=norms)
    return rating, reason


def _fit_spreads(group: "GroupDiagnosis", yearly: Floats) -> None:
    needed = group.methodology.peers.min_companies
    for period, fitted in group.fitted.items():
        # A benchmark's levels and surface make sense only on the scale of its own norms.
        spread = group.lendable.spread if fitted.lent_norms else None
        if spread is None and group.has_peers:
            spread = levels.group_spread(group.rows, yearly, period, needed)
        if spread:
            group.keep(period, spread=spread)
