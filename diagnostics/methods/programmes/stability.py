"""Simulates how far a ranking moves when its weights are a little different."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from random import Random

import numpy as np
import pandas as pd

from companies.statements.frames import Floats, Positions
from diagnostics.methods.programmes.allocation import Fund
from diagnostics.methods.programmes.terms import RUNS, WEIGHT_SPREAD

# A float's fraction has 52 bits, and a run's sum of weighted shortfalls is under 2².
# Frozen programmes are verified with these steps, so they cannot change.
_FRACTION_BITS, _WEIGHT_BITS, _SUM_BITS = 52, 13, 2
_RUNS_AT_ONCE = 8


@dataclass(frozen=True)
class Stability:
    best_rank: Positions
    worst_rank: Positions
    share_selected: Floats


def varied_weights(shares: Sequence[float], seed: int) -> Floats:
    """Draw a row of weights for each run, in steps of 1/8192."""
    # Python promises the same draws in every version, and NumPy does not.
    random = Random(seed)
    draws = np.array([[random.random() for _share in shares] for _run in range(RUNS)])
    varied = np.asarray(shares) * (1 + WEIGHT_SPREAD * (2 * draws - 1))
    return np.rint(varied * 2**_WEIGHT_BITS) / 2**_WEIGHT_BITS


def simulate(shortfalls: Floats, weights: Floats, fund: Fund) -> Stability:
    """Find each company's best and worst rank over the runs, and how often it is selected.

    `shortfalls` has a row for each criterion. Its columns, like `fund`, are in ranking order.
    """
    count = shortfalls.shape[1]
    places = np.arange(1, count + 1, dtype=np.min_scalar_type(count + 1))
    best, worst, place = places.copy(), places.copy(), places.copy()
    wins = np.zeros(count)
    for order in _orders(shortfalls, weights):
        place[order] = places
        np.minimum(best, place, out=best)
        np.maximum(worst, place, out=worst)
        wins[fund.winners(order)] += 1
    # Companies with the same shortfalls tie in every run, at the place of the first of them.
    ranks = (
        pd.DataFrame({"best": best, "worst": worst})
        .groupby(list(shortfalls), sort=False)
        .transform("min")
    )
    return Stability(ranks["best"].to_numpy(), ranks["worst"].to_numpy(), wins / len(weights))


def _orders(shortfalls: Floats, weights: Floats) -> Iterator[Positions]:
    """Yield each run's order. Ties keep that of the ranking.

    A key is a whole number: the squared distance in its high bits, the company in its low ones. So
    a plain sort gives the order, and the product is exact, and the same on every machine. With 2⁵²
    added, the fraction of a float is that number, and can be read as an integer.
    """
    count = shortfalls.shape[1]
    low_bits = count.bit_length()
    steps = 2.0 ** (_FRACTION_BITS - _WEIGHT_BITS - _SUM_BITS - low_bits)
    companies = np.arange(count) + 2.0**_FRACTION_BITS
    parts = np.vstack([np.rint(shortfalls * steps) * 2.0**low_bits, companies])
    factors = np.column_stack([weights * 2**_WEIGHT_BITS, np.ones(len(weights))])
    products = np.empty((_RUNS_AT_ONCE, count))
    for start in range(0, len(factors), _RUNS_AT_ONCE):
        runs = factors[start : start + _RUNS_AT_ONCE]
        for keys in np.matmul(runs, parts, out=products[: len(runs)]).view(np.int64):
            keys.sort()
            keys &= (1 << low_bits) - 1
            yield keys
