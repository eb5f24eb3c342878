"""What a back-test finds, in a form that JSON can hold. None is a figure that cannot be had."""

from dataclasses import dataclass

from diagnostics.methods.backtest.cases import LeftOut
from diagnostics.methods.risk.model import GradeRecord
from diagnostics.methods.roc import Estimate

FORMAT_VERSION = 1


@dataclass(frozen=True)
class Duel:
    """A method and the risk score on the cases that both score. `lead` is the risk score's."""

    cases: int
    events: int
    auc: float
    risk_auc: float
    lead: Estimate


@dataclass(frozen=True)
class MethodResult:
    """One method's performance in a back-test.

    `cases` are those that it could score, and `events` the distressed among them. `caught` and
    `false_alarms` are shares of its distressed and of its sound cases, and `precision` is the share
    of its warnings that came true. `roc` pairs false alarms with caught.
    """

    key: str
    cases: int
    events: int
    auc: Estimate | None
    roc: tuple[tuple[float, float], ...]
    warnings: int
    caught: float | None
    false_alarms: float | None
    precision: float | None
    lead_months: float | None
    common_auc: Estimate | None
    against_risk: Duel | None


@dataclass(frozen=True)
class Backtest:
    """The result of a back-test.

    `common_cases` are scored by every one of `common_methods`, and give each `common_auc`.
    `training_overlap` counts the cases from periods that the risk score was fitted on.
    """

    derived: bool
    horizon_months: int
    first_period: str
    last_period: str
    cases: int
    companies: int
    events: int
    distressed_companies: int
    left_out: LeftOut
    training_overlap: int
    common_methods: tuple[str, ...]
    common_cases: int
    common_events: int
    methods: tuple[MethodResult, ...]
    grades: tuple[GradeRecord, ...]
