"""A peer group in a few numbers, so that no page has to read all of its companies."""

from collections.abc import Mapping
from dataclasses import dataclass
from itertools import compress

import numpy as np

from companies.statements.frames import Floats
from diagnostics.methods.numerics import quantiles
from diagnostics.methods.peer_rating.concentration import rank_concentration
from diagnostics.methods.peer_rating.rating import RISK_CLASSES, risk_class

_CURVE_POINTS = 120


@dataclass(frozen=True)
class BlockSummary:
    """A block's distribution of ratings.

    `ratings` are those at the `places` (from 1) in the sorted list: all, or an even sample.
    """

    class_counts: list[int]
    concentration: float
    mean: float
    places: list[int]
    ratings: list[float]


def summarise_block(ratings: Floats) -> BlockSummary:
    ordered = np.sort(ratings[~np.isnan(ratings)])
    sampled = np.linspace(0, len(ordered) - 1, min(len(ordered), _CURVE_POINTS)).round().astype(int)
    classes = risk_class(ordered)
    return BlockSummary(
        class_counts=[int((classes == number).sum()) for number in RISK_CLASSES],
        concentration=float(np.nan_to_num(rank_concentration(ordered))),
        mean=float(ordered.mean()),
        places=(sampled + 1).tolist(),
        ratings=ordered[sampled].tolist(),
    )


def quartiles(indicators: Mapping[str, Floats], min_companies: int) -> dict[str, list[float]]:
    """Return the quartiles of each indicator that enough companies know.

    Off-scale values count at their end.
    """
    values = np.array(list(indicators.values())).T
    known = (~np.isnan(values)).sum(axis=0) >= min_companies
    found = quantiles(values, 0.25, 0.5, 0.75).T[known].tolist()
    return dict(zip(compress(indicators, known), found, strict=True))
