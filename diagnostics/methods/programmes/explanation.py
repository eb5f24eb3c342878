"""Breaks one company's score down by criterion."""

from dataclasses import dataclass
from math import isnan, nan, sqrt

from diagnostics.methods.programmes.record import Record
from diagnostics.methods.programmes.scoring import EVERYBODY, UNKNOWN_SHORTFALL
from diagnostics.methods.programmes.terms import Criterion


@dataclass(frozen=True)
class Contribution:
    """One criterion's part in a score. `lost` is its share of the points short of 100.

    `at_cut_off` is the value with which the company would be level with the cut-off, all else being
    the same. It is NaN where no value between the fences would be.
    """

    criterion: Criterion
    share: float
    value: float
    worst: float
    best: float
    within_industry: bool
    scaled: float
    lost: float
    at_cut_off: float


def contributions(record: Record, row: int) -> list[Contribution]:
    terms, standings = record.terms, record.decision.standings
    distance, line = (1 - standings[name][row] / 100 for name in ("score", "cut_off"))
    if isnan(distance):
        return []
    group, parts = record.candidates.firms["group"][row], []
    for criterion, share in zip(terms.criteria, terms.shares, strict=True):
        key = criterion.indicator
        scaled, fences = float(record.decision.scaled[key][row]), record.decision.fences[key]
        ends = fences.get(group, fences[EVERYBODY])
        worst, best = ends[::-1] if criterion.lower_is_better else ends
        own = share * (UNKNOWN_SHORTFALL if isnan(scaled) else (1 - scaled) ** 2)
        allowed = round((line**2 - (distance**2 - own)) / share, 10)
        is_within_reach = 0 <= allowed <= 1 and worst != best
        parts.append(
            Contribution(
                criterion,
                share,
                float(record.cells(key)[row]),
                worst,
                best,
                group in fences,
                scaled,
                lost=100 * own / distance if distance else 0.0,
                at_cut_off=best - sqrt(allowed) * (best - worst) if is_within_reach else nan,
            )
        )
    return parts
