"""The growth order laid out for drawing: a row for each level, the fastest growth on top."""

from collections import defaultdict
from collections.abc import Collection, Mapping
from dataclasses import dataclass
from itertools import pairwise
from statistics import mean

from django.utils.translation import gettext as _

from diagnostics.methods.dynamics.growth_order import NO_CHANGE, GrowthOrder
from diagnostics.methods.indicators.built_in import INDICATORS, Indicator
from diagnostics.wording import title_in

_ROW_PIXELS, _COLUMN_PIXELS = 92, 190


@dataclass(frozen=True)
class Node:
    """A box in the graph. `x` and `y` are percentages of the drawing."""

    title: str
    caption: str
    state: str
    x: float
    y: float


@dataclass(frozen=True)
class Graph:
    nodes: list[Node]
    links: list[tuple[Node, Node, str]]
    width: int
    height: int


def draw_order(
    order: GrowthOrder,
    captions: Mapping[str, str] | None = None,
    broken: Collection[tuple[str, str]] = (),
    left_out: Collection[str] = (),
    harmful: Collection[str] = (),
    catalogue: Mapping[str, Indicator] = INDICATORS,
) -> Graph:
    levels = _levels(order)
    rows = defaultdict(list)
    for key, place in sorted(_places(order).items(), key=lambda pair: pair[1]):
        rows[levels[key]].append((key, place))
    columns = max(map(len, rows.values()))

    nodes = {}
    for index, level in enumerate(sorted(rows)):
        places = [place for _key, place in rows[level]]
        if any(b - a < 0.99 / columns for a, b in pairwise(places)):
            places = [(n + 0.5) / len(places) for n in range(len(places))]
        for (key, _place), x in zip(rows[level], places, strict=True):
            title = _("No change") if key == NO_CHANGE else title_in(catalogue, key)
            states = (("pivot", [NO_CHANGE]), ("left-out", left_out), ("harmful", harmful))
            state = next((name for name, keys in states if key in keys), "")
            x = min(max(x, 0.5 / columns), 1 - 0.5 / columns)
            caption = (captions or {}).get(key, "")
            nodes[key] = Node(title, caption, state, 100 * x, 100 * (index + 0.5) / len(rows))

    def link_state(upper: str, lower: str) -> str:
        if upper in left_out or lower in left_out:
            return "left-out"
        return "broken" if (upper, lower) in broken else ""

    links = [
        (nodes[a], nodes[b], link_state(a, b)) for a, lower in order.links.items() for b in lower
    ]
    return Graph(list(nodes.values()), links, columns * _COLUMN_PIXELS, len(rows) * _ROW_PIXELS)


def _levels(order: GrowthOrder) -> dict[str, int]:
    """Give each member a row: as low as it can go if it must grow, and otherwise as high."""
    levels = dict.fromkeys(order.nodes, 0)
    for node in reversed(order.bottom_up):
        for lower in order.links[node]:
            levels[lower] = max(levels[lower], levels[node] + 1)
    for node in order.bottom_up:
        if NO_CHANGE in order.below[node]:
            levels[node] = min(levels[lower] for lower in order.links[node]) - 1
    return levels


def _places(order: GrowthOrder) -> dict[str, float]:
    """Position members from 0 to 1 across: the mean of their paths, on their side of the pivot."""
    sides: tuple[dict[tuple[str, ...], None], ...] = ({}, {})
    for branch in order.branches:
        pivot = branch.index(NO_CHANGE) if NO_CHANGE in branch else len(branch)
        for side, path in zip(sides, (branch[:pivot], branch[pivot + 1 :]), strict=True):
            side |= {path: None} if path else {}
    places = defaultdict(list, {NO_CHANGE: [0.5]} if NO_CHANGE in order.nodes else {})
    for side in sides:
        for index, path in enumerate(side):
            for node in path:
                places[node].append((index + 0.5) / len(side))
    return {node: mean(found) for node, found in places.items()}
