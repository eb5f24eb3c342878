"""Describes the crisis test to the registry."""

from typing import TYPE_CHECKING

import pandas as pd

from companies.statements.notices import gettext_noop as _
from diagnostics.methods import titles
from diagnostics.methods.contract import (
    Choice,
    Columns,
    Contender,
    Kind,
    Limits,
    Method,
    Result,
    Watched,
)
from diagnostics.methods.crisis.checks import FLAGGED, CrisisRules, Status
from diagnostics.methods.mistakes import require, require_distinct, require_known

if TYPE_CHECKING:
    from diagnostics.methods.diagnosis import Histories
    from diagnostics.methods.methodology import Methodology


MAX_CHECKS = 20


def _compute(histories: "Histories") -> Columns:
    return {str(name): column.to_numpy() for name, column in histories.crisis.items()}


def _validate(methodology: "Methodology") -> None:
    checks = methodology.crisis.checks
    require_known((check.indicator for check in checks), methodology.catalogue)
    require_distinct(check.indicator for check in checks)
    require(
        methodology.crisis.min_assessed <= len(checks) <= MAX_CHECKS,
        _("There must be from %(needed)s checks, as a verdict needs that many, to %(limit)s."),
        needed=methodology.crisis.min_assessed,
        limit=MAX_CHECKS,
    )


def _failed_share(results: pd.DataFrame) -> pd.Series:
    judged = results["crisis_assessed"].where(results["crisis_status"] != Status.UNKNOWN)
    return 1 - results["crisis_passed"] / judged


CRISIS = Method(
    key="crisis",
    title=_("Crisis test"),
    default_rules=CrisisRules,
    limits=[
        Limits("min_assessed", _("Checks needed for a verdict"), 1, 20),
        Limits("flagged_share", _("Flag when at most this share of checks passes"), 0, 0.99),
        Limits("months_to_crisis", _("Months until a warning becomes a crisis"), 3, 60),
    ],
    validate=_validate,
    results=[
        Result("crisis_assessed", Kind.WHOLE, always_known=True),
        Result("crisis_passed", Kind.WHOLE, always_known=True),
        Result("crisis_length"),
        Result("crisis_status", Kind.CODE, always_known=True, length=10),
        Result("crisis_reason", Kind.CODE),
        Result("failed_checks", Kind.WORDS),
        Result("unknown_checks", Kind.WORDS, printed=False),
        Result("episode_start", Kind.PERIOD, printed=False),
    ],
    compute=_compute,
    is_headline=True,
    choices=[Choice("crisis_status", _("Crisis test"), titles.STATUSES)],
    watched=[Watched("crisis_status", _("Crisis status"))],
    contenders=[
        Contender(
            "crisis_test",
            _("Crisis test"),
            _("pre-crisis or crisis"),
            _failed_share,
            lambda results: results["crisis_status"].isin(FLAGGED),
        )
    ],
)
