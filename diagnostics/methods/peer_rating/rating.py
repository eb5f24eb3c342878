"""The peer rating: each company's distance from the best of its group, as a class and a rank."""

from dataclasses import dataclass

import numpy as np

from companies.statements.frames import Floats, name_flags, same_text
from diagnostics.methods.numerics import (
    Indicators,
    competition_ranks,
    denoised,
    finite,
    side_by_side,
)
from diagnostics.methods.peer_rating.concentration import rank_concentration
from diagnostics.methods.peer_rating.fit import (
    BLOCKS,
    OVERALL,
    BlockFit,
    PeerFit,
    Unrated,
    knows_enough,
)

RISK_CLASSES = (1, 2, 3, 4, 5)


@dataclass(frozen=True)
class BlockColumns:
    rating: str
    risk_class: str
    rank: str


BLOCK_COLUMNS = {
    OVERALL: BlockColumns("distance_rating", "risk_class", "peer_rank"),
    **{key: BlockColumns(f"{key}_rating", f"{key}_class", f"{key}_rank") for key in BLOCKS},
}
NUMBER_COLUMNS = [
    "distance",
    *(name for block in BLOCK_COLUMNS.values() for name in vars(block).values()),
    "peer_count",
    "concentration",
]
TEXT_COLUMNS = ["peer_reason", "clipped_indicators", "filled_indicators"]


def normalised(distance: Floats, m: int) -> Floats:
    """Scale a distance over m indicators to run from 0 (best) to 1."""
    rating: Floats = np.clip(distance / np.sqrt(m), 0, 1)
    return rating


def risk_class(ratings: Floats) -> Floats:
    return np.minimum(np.floor(denoised(ratings * len(RISK_CLASSES))) + 1, len(RISK_CLASSES))


def clipped_values(indicators: Indicators, fit: PeerFit) -> dict[str, Floats]:
    """Clip each indicator to [0, cap], with the group's median in place of an unknown."""
    if not fit.caps:
        keys = (key for block in fit.blocks.values() for key in block.indicators)
        return {key: finite(np.asarray(indicators[key])) for key in keys}
    clipped = {key: np.clip(np.asarray(indicators[key]), 0, cap) for key, cap in fit.caps.items()}
    return {key: np.where(np.isnan(x), fit.medians[key], x) for key, x in clipped.items()}


def blank_results(count: int) -> dict[str, np.ndarray]:
    numbers = {name: np.full(count, np.nan) for name in NUMBER_COLUMNS}
    return numbers | {name: same_text(count, "") for name in TEXT_COLUMNS}


def rate_peers(indicators: Indicators, fit: PeerFit) -> dict[str, np.ndarray]:
    """Compute the result columns for the companies of one group and period."""
    results = _rate(indicators, fit)
    overall = results[BLOCK_COLUMNS[OVERALL].rating]
    rated = ~np.isnan(overall)
    for columns in BLOCK_COLUMNS.values():
        results[columns.rank] = competition_ranks(results[columns.rating])
    results["peer_count"][rated] = rated.sum()
    results["concentration"][rated] = rank_concentration(overall[rated])
    return results


def rate_by_benchmark(indicators: Indicators, fit: PeerFit) -> dict[str, np.ndarray]:
    """Compute ratings and classes, but no ranks: the benchmark's companies are not at hand."""
    results = _rate(indicators, fit)
    rated = ~np.isnan(results[BLOCK_COLUMNS[OVERALL].rating])
    results["peer_reason"][:] = np.where(
        rated, Unrated.BENCHMARK.value, Unrated.TOO_FEW_INDICATORS.value
    )
    return results


def _rate(indicators: Indicators, fit: PeerFit) -> dict[str, np.ndarray]:
    results = blank_results(len(indicators))
    results["peer_reason"][:] = str(fit.reason)
    rated = np.ones(len(indicators), dtype=bool)
    if fit.required:
        rated = knows_enough(side_by_side(indicators, fit.required))
        results["peer_reason"][~rated] = Unrated.TOO_FEW_INDICATORS.value
    if fit.reason:
        return results

    x = {key: values[rated] for key, values in clipped_values(indicators, fit).items()}
    for key, block in fit.blocks.items():
        m, columns = len(block.indicators), BLOCK_COLUMNS[key]
        d = fitted_distance(block, x) if block.coefficients else fit.distance(block.indicators, x)
        results[columns.rating][rated] = normalised(d, m)
        results[columns.risk_class] = risk_class(results[columns.rating])
    if fit.caps:
        keys = fit.blocks[OVERALL].indicators
        raw = {key: np.asarray(indicators[key])[rated] for key in x}
        results["distance"][rated] = normalised(fit.distance(keys, x), len(keys))
        results["filled_indicators"][rated] = name_flags({key: np.isnan(raw[key]) for key in x})
        clipped = {key: denoised(np.abs(raw[key] - x[key])) > 0 for key in x}
        results["clipped_indicators"][rated] = name_flags(clipped)
    return results


def fitted_distance(block: BlockFit, x: dict[str, Floats]) -> Floats:
    # Summed term by term: a matrix product may round equal rows differently, and break their tie.
    terms = zip(block.indicators, block.coefficients or [], strict=True)
    return np.asarray(sum((beta * x[key] for key, beta in terms), block.intercept or 0.0))
