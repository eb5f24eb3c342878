"""Criteria scaled between their fences, and the weighted distance from the best."""

from collections.abc import Iterable, Mapping, Sequence

import numpy as np

from companies.statements.frames import Floats, Positions
from diagnostics.methods.numerics import denoised, fences

EVERYBODY = "*"
# Alone in its industry, any company would be the best of it.
MIN_FOR_OWN_FENCES = 5

Fences = tuple[float, float]


def fences_of(values: Floats) -> Fences:
    """Tukey's, within the values' range. Where half of the values are equal, the range itself."""
    on_scale = values[np.isfinite(values)]
    if not len(on_scale):
        return 0.0, 0.0
    low, high = np.clip(fences(on_scale), on_scale.min(), on_scale.max()).tolist()
    return (low, high) if low < high else (float(on_scale.min()), float(on_scale.max()))


def scaled_between(values: Floats, ends: Fences, lower_is_better: bool) -> Floats:
    """From 0 at the worse fence to 1 at the better. An unknown value counts as the worst."""
    worst, best = ends[::-1] if lower_is_better else ends
    if worst == best:
        return (values <= best if lower_is_better else values >= best).astype(float)
    return np.nan_to_num(np.clip((values - worst) / (best - worst), 0, 1)) + 0.0


def scale(
    values: Floats, lower_is_better: bool, groups: Mapping[str, Positions]
) -> tuple[Floats, dict[str, Fences]]:
    """Each of `groups` that knows enough values has its own fences. The rest share everybody's."""
    values = denoised(values)
    ends = {EVERYBODY: fences_of(values)}
    scaled = scaled_between(values, ends[EVERYBODY], lower_is_better)
    for group, rows in groups.items():
        if np.isfinite(values[rows]).sum() >= MIN_FOR_OWN_FENCES:
            ends[group] = fences_of(values[rows])
            scaled[rows] = scaled_between(values[rows], ends[group], lower_is_better)
    return scaled, ends


def distance_from_best(scaled: Iterable[Floats], shares: Sequence[float]) -> Floats:
    """√Σ w(1 − x)², from 0 for the best at everything to 1. The weights add up to 1."""
    squares = sum(w * np.square(1 - x) for w, x in zip(shares, scaled, strict=True))
    return denoised(np.sqrt(squares))


def score_of(distance: Floats) -> Floats:
    return denoised(100 * (1 - distance))
