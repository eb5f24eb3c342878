"""Every setting that a result depends on."""

from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

from diagnostics.methods.classic_scores.method import CLASSIC_SCORES
from diagnostics.methods.classic_scores.scores import Zones
from diagnostics.methods.contract import Method
from diagnostics.methods.crisis.checks import CrisisRules
from diagnostics.methods.crisis.method import CRISIS
from diagnostics.methods.dynamics.method import DYNAMICS
from diagnostics.methods.dynamics.similarity import DynamicsRules
from diagnostics.methods.indicators.built_in import Indicator
from diagnostics.methods.indicators.catalogue import OwnIndicator, build_catalogue
from diagnostics.methods.peer_rating.fit import PeerRules
from diagnostics.methods.peer_rating.method import PEER_RATING
from diagnostics.methods.peers.groups import Grouping
from diagnostics.methods.risk.method import RISK
from diagnostics.methods.risk.model import RiskModel
from diagnostics.methods.settings.benchmarks import Benchmark
from diagnostics.methods.value_added.method import VALUE_ADDED
from diagnostics.methods.value_added.rating import ValueAddedRules
from diagnostics.methods.working_capital.advice import WorkingCapitalRules
from diagnostics.methods.working_capital.method import WORKING_CAPITAL

ANY_GROUP = "*"


@dataclass(frozen=True)
class BenchmarkUse:
    """A benchmark's assignment to `group`, for wherever that has too few peers, or `always`."""

    group: str
    benchmark: Benchmark
    always: bool = False


@dataclass(frozen=True)
class ResearchRules:
    link_correlation: float = 0.28
    cut_off_share: float = 0.05


def _rules_of(method: Method) -> Any:
    return field(default_factory=method.default_rules, metadata={"method": method})


@dataclass(frozen=True)
class Methodology:
    """Every method's rules. A field made by `_rules_of` is what registers a method.

    The fields' names are the keys of the exported JSON, and programs pass them by position, so a
    new one goes last. `excluded` companies are rated, but take no part in any fit or norm.
    """

    version: int = 1
    crisis: CrisisRules = _rules_of(CRISIS)
    peers: PeerRules = _rules_of(PEER_RATING)
    grouping: Grouping = field(default_factory=Grouping)
    excluded: tuple[str, ...] = ()
    value_added: ValueAddedRules = _rules_of(VALUE_ADDED)
    working_capital: WorkingCapitalRules = _rules_of(WORKING_CAPITAL)
    dynamics: DynamicsRules = _rules_of(DYNAMICS)
    zones: dict[str, Zones] = _rules_of(CLASSIC_SCORES)
    risk: RiskModel = _rules_of(RISK)
    research: ResearchRules = field(default_factory=ResearchRules)
    indicators: tuple[OwnIndicator, ...] = ()
    benchmarks: tuple[BenchmarkUse, ...] = ()

    @property
    def own_indicators(self) -> list[OwnIndicator]:
        """List the organisation's own indicators, and those that its benchmarks bring."""
        brought = (each for use in self.benchmarks for each in use.benchmark.indicators)
        return list({each.key: each for each in (*brought, *self.indicators)}.values())

    @cached_property
    def catalogue(self) -> dict[str, Indicator]:
        return build_catalogue(self.own_indicators)

    @property
    def falling(self) -> set[str]:
        return {key for key, indicator in self.catalogue.items() if indicator.lower_is_better}

    def benchmark_for(self, group: str) -> BenchmarkUse | None:
        uses = {use.group: use for use in self.benchmarks}
        return uses.get(group, uses.get(ANY_GROUP))
