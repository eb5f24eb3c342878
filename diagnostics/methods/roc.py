"""ROC curves and AUC: how well a score, higher for worse, separates the distressed cases."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from companies.statements.frames import Flags, Floats

# With fewer companies on either side the normal approximation promises too much.
MIN_COMPANIES_FOR_INTERVAL = 5
_Z_95 = 1.959964
_CURVE_STEPS = 100


@dataclass(frozen=True)
class Estimate:
    """A figure and its 95% interval, which is None where the sample cannot give one."""

    value: float
    low: float | None = None
    high: float | None = None


def auc(scores: Floats, distressed: Flags, companies: np.ndarray) -> Estimate | None:
    """The area under the ROC curve, over the rows that have a score. Ties count as half."""
    known = ~np.isnan(scores)
    scores, distressed, companies = scores[known], distressed[known], companies[known]
    if distressed.all() or not distressed.any():
        return None
    area, influence = _area(scores, distressed)
    margin = _margin(influence, distressed, companies)
    if margin is None:
        return Estimate(area)
    # On the logit scale, so that the interval stays between 0 and 1.
    odds, spread = area / (1 - area), float(np.exp(margin / (area * (1 - area))))
    return Estimate(area, odds / (odds + spread), odds * spread / (odds * spread + 1))


def auc_lead(
    scores: Floats, rival: Floats, distressed: Flags, companies: np.ndarray
) -> Estimate | None:
    """Estimate how far the AUC of `scores` exceeds the rival's, over the rows that both score."""
    both = ~np.isnan(scores) & ~np.isnan(rival)
    distressed, companies = distressed[both], companies[both]
    if distressed.all() or not distressed.any():
        return None
    (ours, our_influence), (theirs, their_influence) = (
        _area(each[both], distressed) for each in (scores, rival)
    )
    lead, margin = ours - theirs, _margin(our_influence - their_influence, distressed, companies)
    if margin is None:
        return Estimate(lead)
    return Estimate(lead, max(lead - margin, -1.0), min(lead + margin, 1.0))


def roc_curve(scores: Floats, distressed: Flags) -> tuple[tuple[float, float], ...]:
    """Return about a hundred pairs of false alarms and share caught, from (0, 0) to (1, 1)."""
    known = ~np.isnan(scores)
    scores, distressed = scores[known], distressed[known]
    if distressed.all() or not distressed.any():
        return ()
    cuts = np.unique(scores)[::-1]
    false_alarms, caught = (
        np.append(0.0, 1 - np.searchsorted(np.sort(side), cuts) / len(side))
        for side in (scores[~distressed], scores[distressed])
    )
    step = np.floor((false_alarms + caught) * _CURVE_STEPS / 2)
    # Both ends of a long segment stay, or the line would cut the corner before it.
    is_long = np.diff(false_alarms + caught, append=np.inf) > 2 / _CURVE_STEPS
    kept = (np.diff(step, prepend=-1) > 0) | is_long
    return tuple(
        zip(false_alarms[kept].round(4).tolist(), caught[kept].round(4).tolist(), strict=True)
    )


def _area(scores: Floats, distressed: Flags) -> tuple[float, Floats]:
    """Return the AUC, and each row's influence on it: DeLong's components."""
    bad, good = scores[distressed], scores[~distressed]
    outranks = _share_below(good, bad)
    area, influence = float(outranks.mean()), np.empty(len(scores))
    influence[distressed] = (outranks - area) / len(bad)
    influence[~distressed] = (1 - _share_below(bad, good) - area) / len(good)
    return area, influence


def _share_below(others: Floats, scores: Floats) -> Floats:
    ordered = np.sort(others)
    twice = np.searchsorted(ordered, scores, "left") + np.searchsorted(ordered, scores, "right")
    return twice / (2 * len(ordered))


def _margin(influence: Floats, distressed: Flags, companies: np.ndarray) -> float | None:
    """Return the 95% margin of error, clustered by company: its filings are not independent."""
    codes, distinct = pd.factorize(companies)
    sides = (len(np.unique(codes[side])) for side in (distressed, ~distressed))
    if min(sides) < MIN_COMPANIES_FOR_INTERVAL:
        return None
    variance = (np.bincount(codes, influence) ** 2).sum() * len(distinct) / (len(distinct) - 1)
    return float(_Z_95 * np.sqrt(variance)) if variance > 1e-24 else None
