"""Fits the peer rating to a group: which indicators count, their caps, and the regression."""

from collections.abc import Collection
from dataclasses import dataclass, field, replace
from enum import StrEnum

import numpy as np

from companies.statements.frames import Flags, Floats
from diagnostics.methods.numerics import (
    Indicators,
    denoised,
    fences,
    finite,
    quantiles,
    side_by_side,
    varies,
)

OVERALL = "overall"


def _default_blocks() -> dict[str, tuple[str, ...]]:
    return {
        "solvency": (
            "cash_ratio",
            "quick_ratio",
            "current_ratio",
            "inventory_cover",
            "receivables_to_payables",
        ),
        "activity": (
            "inventory_turnover",
            "current_asset_turnover",
            "receivables_turnover",
            "payables_turnover",
        ),
        "efficiency": ("product_profitability", "fixed_asset_turnover"),
    }


BLOCKS = tuple(_default_blocks())


@dataclass(frozen=True)
class PeerRules:
    blocks: dict[str, tuple[str, ...]] = field(default_factory=_default_blocks)
    collinearity_limit: float = 0.7
    min_companies: int = 5
    even_within: float = 0.05

    @property
    def indicators(self) -> list[str]:
        return list(dict.fromkeys(key for keys in self.blocks.values() for key in keys))


class Unrated(StrEnum):
    NO_INDUSTRY = "no_industry"
    TOO_FEW_PEERS = "too_few_peers"
    TOO_FEW_INDICATORS = "too_few_indicators"
    IDENTICAL_PEERS = "identical_peers"
    BENCHMARK = "benchmark"


class Dropped(StrEnum):
    MOSTLY_UNKNOWN = "mostly_unknown"
    CONSTANT = "constant"
    COLLINEAR = "collinear"


@dataclass(frozen=True)
class Drop:
    indicator: str
    reason: str
    rival: str = ""
    correlation: float | None = None


@dataclass(frozen=True)
class BlockFit:
    """A block's regression: the fitted distance is `intercept` + Σ `coefficients` × X.

    Without them, the actual distance is used.
    """

    indicators: list[str]
    intercept: float | None = None
    coefficients: list[float] | None = None
    r_squared: float | None = None


@dataclass(frozen=True)
class PeerFit:
    """The parameters needed to rate one more company. `reason` says why a group has no fit.

    A published fit has only its blocks: with no caps or medians, it needs every input.
    """

    reason: str = ""
    required: list[str] = field(default_factory=list)
    caps: dict[str, float] = field(default_factory=dict)
    medians: dict[str, float] = field(default_factory=dict)
    blocks: dict[str, BlockFit] = field(default_factory=dict)
    dropped: list[Drop] = field(default_factory=list)
    falling: list[str] = field(default_factory=list)

    def best(self, key: str) -> float:
        return 0 if key in self.falling else self.caps.get(key, np.nan)

    def shortfall(self, key: str, clipped: Floats) -> Floats:
        """Return 1 − Y, from 0 at the best to 1.

        Where less is better, the best is 0, not the cap.
        """
        share = clipped / self.caps[key]
        return share if key in self.falling else 1 - share

    def distance(self, keys: list[str], clipped: dict[str, Floats]) -> Floats:
        distance: Floats = np.sqrt(sum(self.shortfall(key, clipped[key]) ** 2 for key in keys))
        return distance


def knows_enough(values: Floats) -> Flags:
    """Return whether each company knows at least two thirds of the indicators."""
    known: Flags = 3 * (~np.isnan(values)).sum(axis=1) >= max(2 * values.shape[1], 1)
    return known


def fit_peers(indicators: Indicators, rules: PeerRules, falling: Collection[str] = ()) -> PeerFit:
    if len(indicators) < rules.min_companies:
        return PeerFit(Unrated.TOO_FEW_PEERS)
    keys = np.array(rules.indicators)
    values = side_by_side(indicators, rules.indicators)

    common = 2 * (~np.isnan(values)).sum(axis=0) >= len(values)
    dropped = [Drop(key, Dropped.MOSTLY_UNKNOWN) for key in keys[~common].tolist()]
    keys, values = keys[common], values[:, common]
    required = keys.tolist()
    # Through the transpose, each indicator's values stay together in memory.
    values = values.T.compress(knows_enough(values), axis=1).T
    if len(values) < rules.min_companies:
        reason = Unrated.TOO_FEW_PEERS if required else Unrated.TOO_FEW_INDICATORS
        return PeerFit(reason, required, dropped=dropped)

    caps = np.fmax(np.minimum(fences(values)[1], np.fmax.reduce(finite(values))), 0)
    clipped = np.clip(values, 0, caps)
    medians = np.nan_to_num(quantiles(clipped, 0.5)[0])
    clipped = np.where(np.isnan(clipped), medians, clipped)
    varying = varies(clipped)
    dropped += [Drop(key, Dropped.CONSTANT) for key in keys[~varying].tolist()]
    columns = dict(zip(keys[varying].tolist(), clipped[:, varying].T, strict=True))
    if not columns:
        return PeerFit(Unrated.IDENTICAL_PEERS, required, dropped=dropped)

    survivors = {}
    for block, block_keys in rules.blocks.items():
        candidates = {key: columns[key] for key in block_keys if key in columns}
        survivors[block], collinear = drop_collinear(candidates, rules.collinearity_limit)
        dropped += collinear
    survivors[OVERALL] = list(dict.fromkeys(key for kept in survivors.values() for key in kept))
    fit = PeerFit(
        required=required,
        caps={key: float(caps[required.index(key)]) for key in survivors[OVERALL]},
        medians={key: float(medians[required.index(key)]) for key in survivors[OVERALL]},
        dropped=dropped,
        falling=[key for key in survivors[OVERALL] if key in falling],
    )
    blocks = {block: _regress(fit, kept, columns) for block, kept in survivors.items() if kept}
    return replace(fit, blocks=blocks)


def drop_collinear(columns: dict[str, Floats], limit: float) -> tuple[list[str], list[Drop]]:
    """Drop indicators until no pair is too correlated.

    Of the most correlated pair, the one that is more like the rest goes.
    """
    kept, dropped = list(columns), []
    correlations = np.corrcoef(list(columns.values())) if len(kept) > 1 else np.ones((1, 1))
    while len(kept) > 1:
        closeness = denoised(np.abs(correlations))
        np.fill_diagonal(closeness, 0)
        if closeness.max() < limit:
            break
        first, second = np.unravel_index(np.triu(closeness).argmax(), closeness.shape)
        first_is_closer = closeness[first].sum() > closeness[second].sum() + 1e-9
        loser, rival = (first, second) if first_is_closer else (second, first)
        correlation = float(correlations[first, second])
        dropped.append(Drop(kept[loser], Dropped.COLLINEAR, kept[rival], correlation))
        del kept[loser]
        correlations = np.delete(np.delete(correlations, loser, 0), loser, 1)
    return kept, dropped


def _regress(fit: PeerFit, keys: list[str], columns: dict[str, Floats]) -> BlockFit:
    clipped = np.array([columns[key] for key in keys]).T
    companies, m = clipped.shape
    if companies < 2 * (m + 1):
        return BlockFit(keys)
    caps = clipped.max(axis=0)
    distance = fit.distance(keys, columns)
    design = np.vstack([np.ones(companies), (clipped / caps).T]).T
    betas = np.linalg.lstsq(design, distance, rcond=1e-10)[0]
    explained = 1 - np.var(distance - design @ betas) / distance.var() if varies(distance) else 1
    return BlockFit(keys, float(betas[0]), (betas[1:] / caps).tolist(), float(explained))
