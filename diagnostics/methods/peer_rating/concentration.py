"""Rank concentration: at which end of the scale a group's ratings bunch."""

from enum import StrEnum

import numpy as np

from companies.statements.frames import Floats


class Shape(StrEnum):
    LOGARITHMIC = "logarithmic"
    EVEN = "even"
    EXPONENTIAL = "exponential"


def rank_concentration(ratings: Floats) -> float:
    """Where a group bunches: +0.5 at the risky end, -0.5 at the safe end."""
    n = len(ratings)
    if n < 2 or ratings.max() <= 0:
        return float("nan")
    rank_line = np.arange(1, n + 1) / n
    return float((ratings.sum() / ratings.max() - rank_line.sum()) / (n - 1))


def shape_of(concentration: float, even_within: float) -> Shape:
    if concentration > even_within:
        return Shape.LOGARITHMIC
    return Shape.EXPONENTIAL if concentration < -even_within else Shape.EVEN
