"""Criteria scaled between their fences, and the weighted distance from the best."""

from collections.abc import Mapping, Sequence

import numpy as np

from companies.statements.frames import Floats, Positions
from diagnostics.methods.numerics import denoised, fences

EVERYBODY = "*"
# Alone in its industry, any company would be the best of it.
MIN_FOR_OWN_FENCES = 5
# The worst value has 1. By hiding it, a company could move the fences so that a rival's went from
# 0 to 1. With 2, no company ever gains on another by leaving a figure out.
UNKNOWN_SHORTFALL = 2.0

Fences = tuple[float, float]


def fences_of(values: Floats) -> Fences:
    """Return Tukey's fences within the values' range, or the range itself if they coincide."""
    on_scale = values[np.isfinite(values)]
    if not len(on_scale):
        return 0.0, 0.0
    low, high = np.clip(fences(on_scale), on_scale.min(), on_scale.max()).tolist()
    return (low, high) if low < high else (float(on_scale.min()), float(on_scale.max()))


def scaled_between(values: Floats, ends: Fences, lower_is_better: bool) -> Floats:
    """Scale from 0 at the worse fence to 1 at the better. An unknown value stays unknown."""
    worst, best = ends[::-1] if lower_is_better else ends
    if worst == best:
        is_best = values <= best if lower_is_better else values >= best
        return np.where(np.isnan(values), np.nan, is_best)
    return np.clip((values - worst) / (best - worst), 0, 1) + 0.0


def scale(
    values: Floats, lower_is_better: bool, groups: Mapping[str, Positions]
) -> tuple[Floats, dict[str, Fences]]:
    """Scale one criterion, and return the fences too.

    Each of `groups` that knows enough values has its own fences. The rest share everybody's.
    """
    values = denoised(values)
    ends = {EVERYBODY: fences_of(values)}
    scaled = scaled_between(values, ends[EVERYBODY], lower_is_better)
    for group, rows in groups.items():
        if np.isfinite(values[rows]).sum() >= MIN_FOR_OWN_FENCES:
            ends[group] = fences_of(values[rows])
            scaled[rows] = scaled_between(values[rows], ends[group], lower_is_better)
    return scaled, ends


def shortfalls(scaled: Floats) -> Floats:
    return np.nan_to_num(np.square(1 - scaled), nan=UNKNOWN_SHORTFALL)


def distance_from_best(scaled: Floats, shares: Sequence[float]) -> Floats:
    """√Σ w(1 − x)², which is 0 for the best at everything. The weights add up to 1."""
    terms = zip(shares, shortfalls(scaled), strict=True)
    return denoised(np.sqrt(sum(share * shortfall for share, shortfall in terms)))


def score_of(distance: Floats) -> Floats:
    return denoised(100 * (1 - distance))
