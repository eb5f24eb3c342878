"""Each method as a score, higher for worse, and as a warning that is either given or not."""

from collections.abc import Callable
from dataclasses import dataclass

import pandas as pd

from companies.statements.notices import gettext_noop as _
from diagnostics.methods.classic_scores.scores import SCORES
from diagnostics.methods.crisis.checks import FLAGGED, Status
from diagnostics.methods.indicators.built_in import INDICATORS
from diagnostics.methods.risk.model import WARNING_GRADE

RISK_SCORE = "risk_score"
Column = Callable[[pd.DataFrame], pd.Series]


@dataclass(frozen=True)
class Contender:
    key: str
    title: str
    rule: str
    score: Column
    warns: Column


def _failed_share(results: pd.DataFrame) -> pd.Series:
    judged = results["crisis_assessed"].where(results["crisis_status"] != Status.UNKNOWN)
    return 1 - results["crisis_passed"] / judged


def _under(key: str, title: str, rule: str, limit: float) -> Contender:
    return Contender(key, title, rule, lambda r: -r[key], lambda r: r[key].round(12) < limit)


def _classic(key: str) -> Contender:
    title, rule = SCORES[key].title, _("in the risk zone")
    return Contender(key, title, rule, lambda r: -r[key], lambda r: r[f"{key}_zone"] == "bad")


_CONTENDERS = (
    Contender(
        RISK_SCORE,
        _("Risk score"),
        _("grade 4 or 5"),
        lambda r: r[RISK_SCORE],
        lambda r: r["risk_grade"] >= WARNING_GRADE,
    ),
    Contender(
        "crisis_test",
        _("Crisis test"),
        _("pre-crisis or crisis"),
        _failed_share,
        lambda r: r["crisis_status"].isin(FLAGGED),
    ),
    Contender(
        "distance_rating",
        _("Distance from the best"),
        _("class 5"),
        lambda r: r["distance_rating"],
        lambda r: r["risk_class"] == 5,
    ),
    _under("value_added_rating", _("Value-added rating"), _("under the norm of 1"), 1),
    _under("dynamics_similarity", _("Similarity to healthy growth"), _("under a half"), 0.5),
    *map(_classic, SCORES),
    _under("equity_ratio", INDICATORS["equity_ratio"].title, _("under a half"), 0.5),
)
CONTENDERS = {contender.key: contender for contender in _CONTENDERS}
