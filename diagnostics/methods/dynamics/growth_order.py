"""The order in which a healthy company's indicators grow, as a graph."""

from dataclasses import dataclass
from functools import cached_property
from graphlib import CycleError, TopologicalSorter
from itertools import pairwise

NO_CHANGE = "1"
Chain = tuple[str, ...]

DEFAULT_CHAINS: tuple[Chain, ...] = (
    ("cash_ratio", "quick_ratio", "current_ratio", NO_CHANGE),
    (NO_CHANGE, "payables_days", "receivables_days", "inventory_days"),
    ("fixed_asset_turnover", "asset_turnover", NO_CHANGE),
    (NO_CHANGE, "long_term_debt_to_equity", "debt_to_equity"),
    ("roe", "roa", "net_margin", NO_CHANGE),
    (NO_CHANGE, "debt_ratio", "debt_to_equity"),
    ("interest_cover", NO_CHANGE),
)


@dataclass(frozen=True)
class GrowthOrder:
    """Chains in which each member must outgrow the next. All but `cycle` assume no cycle."""

    chains: tuple[Chain, ...]

    @cached_property
    def nodes(self) -> list[str]:
        return list(dict.fromkeys(node for chain in self.chains for node in chain))

    @property
    def indicators(self) -> list[str]:
        return [node for node in self.nodes if node != NO_CHANGE]

    @cached_property
    def _stated(self) -> dict[str, list[str]]:
        pairs = dict.fromkeys(pair for chain in self.chains for pair in pairwise(chain))
        return {node: [lower for upper, lower in pairs if upper == node] for node in self.nodes}

    def cycle(self) -> list[str]:
        """Return the members of a cycle, the first repeated at the end, or [] if there is none."""
        try:
            TopologicalSorter(self._stated).prepare()
        except CycleError as error:
            return list(reversed(error.args[1]))
        return []

    @cached_property
    def bottom_up(self) -> list[str]:
        return list(TopologicalSorter(self._stated).static_order())

    @cached_property
    def below(self) -> dict[str, set[str]]:
        """Return the transitive closure: all that each member must outgrow."""
        below: dict[str, set[str]] = {}
        for node in self.bottom_up:
            below[node] = set(self._stated[node]).union(*(below[n] for n in self._stated[node]))
        return below

    @cached_property
    def links(self) -> dict[str, list[str]]:
        """Return each member's next ones down, without those that other links already imply."""
        return {
            node: [n for n in lower if not any(n in self.below[other] for other in lower)]
            for node, lower in self._stated.items()
        }

    @property
    def tops(self) -> list[str]:
        return [n for n in self.nodes if not any(n in lower for lower in self.below.values())]

    def count_branches(self) -> int:
        counts: dict[str, int] = {}
        for node in self.bottom_up:
            counts[node] = sum(counts[lower] for lower in self.links[node]) or 1
        return sum(counts[top] for top in self.tops)

    @cached_property
    def branches(self) -> list[Chain]:
        """List every path from the top of the graph to its bottom."""

        def paths(node: str) -> list[Chain]:
            rests = [path for lower in self.links[node] for path in paths(lower)]
            return [(node, *rest) for rest in rests or [()]]

        return [path for top in self.tops for path in paths(top)]

    def should_fall(self, indicator: str, lower_is_better: bool) -> bool:
        """Return whether it lies below "no change", or if unrelated to that, `lower_is_better`."""
        if NO_CHANGE in self.below[indicator]:
            return False
        return indicator in self.below.get(NO_CHANGE, ()) or lower_is_better
