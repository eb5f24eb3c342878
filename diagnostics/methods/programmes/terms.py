"""The rules of a programme, all of which are stated before anybody is ranked."""

from dataclasses import dataclass, field
from datetime import datetime
from enum import StrEnum
from math import fsum

OTHER_INDUSTRIES = "*"
RUNS, WEIGHT_SPREAD = 1000, 0.25


class Comparison(StrEnum):
    AT_LEAST = ">="
    ABOVE = ">"
    AT_MOST = "<="
    BELOW = "<"
    ONE_OF = "in"


class Scaling(StrEnum):
    ALL = "all"
    INDUSTRY = "industry"


class TieBreak(StrEnum):
    CRITERIA = "criteria"
    SMALLER_REVENUE = "smaller_revenue"
    LARGER_REVENUE = "larger_revenue"
    SMALLER_REQUEST = "smaller_request"
    LOT = "lot"


@dataclass(frozen=True)
class Requirement:
    """An eligibility rule. `value` is a number, or for a status the values that are admitted."""

    indicator: str
    comparison: Comparison
    value: float | tuple[str, ...]


@dataclass(frozen=True)
class Criterion:
    indicator: str
    weight: float
    lower_is_better: bool = False


@dataclass(frozen=True)
class Terms:
    """A programme's rules, with `places` or a `budget` in roubles.

    A quota caps an industry in the same unit.
    """

    name: str
    period: str
    criteria: tuple[Criterion, ...]
    industries: tuple[str, ...] = ()
    regions: tuple[str, ...] = ()
    tags: tuple[str, ...] = ()
    monitored_only: bool = False
    eligibility: tuple[Requirement, ...] = ()
    scaling: Scaling = Scaling.ALL
    places: int | None = None
    budget: float | None = None
    quotas: dict[str, float] = field(default_factory=dict)
    tie_break: TieBreak = TieBreak.CRITERIA
    seed: int = 1

    @property
    def keys(self) -> list[str]:
        """List the key of every figure that the rules read."""
        used: list[Criterion | Requirement] = [*self.criteria, *self.eligibility]
        by_revenue = self.tie_break in (TieBreak.SMALLER_REVENUE, TieBreak.LARGER_REVENUE)
        return list(dict.fromkeys([each.indicator for each in used] + ["revenue"] * by_revenue))

    @property
    def shares(self) -> list[float]:
        total = fsum(criterion.weight for criterion in self.criteria)
        return [criterion.weight / total for criterion in self.criteria]

    def quota_of(self, division: str) -> float | None:
        return self.quotas.get(division, self.quotas.get(OTHER_INDUSTRIES))


@dataclass(frozen=True)
class Override:
    """The committee's own decision about one company."""

    company: str
    selected: bool
    reason: str
    author: str
    made_at: datetime
