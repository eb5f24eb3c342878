"""Every setting that a result depends on."""

from dataclasses import dataclass, field
from functools import cached_property

from diagnostics.methods.classic_scores.scores import Zones, default_zones
from diagnostics.methods.crisis.checks import CrisisRules
from diagnostics.methods.dynamics.similarity import DynamicsRules
from diagnostics.methods.indicators.built_in import Indicator
from diagnostics.methods.indicators.catalogue import OwnIndicator, build_catalogue
from diagnostics.methods.peer_rating.fit import PeerRules
from diagnostics.methods.peers.groups import Grouping
from diagnostics.methods.risk.model import RiskModel, default_model
from diagnostics.methods.settings.benchmarks import Benchmark
from diagnostics.methods.value_added.rating import ValueAddedRules
from diagnostics.methods.working_capital.advice import WorkingCapitalRules

ANY_GROUP = "*"


@dataclass(frozen=True)
class BenchmarkUse:
    """The benchmark serves `group` wherever it has too few peers, or `always`."""

    group: str
    benchmark: Benchmark
    always: bool = False


@dataclass(frozen=True)
class ResearchRules:
    link_correlation: float = 0.28
    cut_off_share: float = 0.05


@dataclass(frozen=True)
class Methodology:
    """`excluded` companies are rated, but take no part in any fit or norm."""

    version: int = 1
    crisis: CrisisRules = field(default_factory=CrisisRules)
    peers: PeerRules = field(default_factory=PeerRules)
    grouping: Grouping = field(default_factory=Grouping)
    excluded: tuple[str, ...] = ()
    value_added: ValueAddedRules = field(default_factory=ValueAddedRules)
    working_capital: WorkingCapitalRules = field(default_factory=WorkingCapitalRules)
    dynamics: DynamicsRules = field(default_factory=DynamicsRules)
    zones: dict[str, Zones] = field(default_factory=default_zones)
    risk: RiskModel = field(default_factory=default_model)
    research: ResearchRules = field(default_factory=ResearchRules)
    indicators: tuple[OwnIndicator, ...] = ()
    benchmarks: tuple[BenchmarkUse, ...] = ()

    @property
    def own_indicators(self) -> list[OwnIndicator]:
        """The organisation's, and those that its benchmarks bring."""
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
