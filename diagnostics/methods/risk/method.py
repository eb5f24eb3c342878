"""Describes the risk score to the registry."""

from typing import TYPE_CHECKING

import pandas as pd

from companies.statements.notices import gettext_noop as _
from diagnostics.methods import titles
from diagnostics.methods.contract import (
    Choice,
    Columns,
    Contender,
    Kind,
    Measure,
    Method,
    Result,
    Watched,
)
from diagnostics.methods.indicators.built_in import Scale
from diagnostics.methods.risk.factors import FACTOR_INDICATORS
from diagnostics.methods.risk.model import WARNING_GRADE, default_model
from diagnostics.methods.risk.scoring import NO_EQUITY_RATIO, TOO_FEW_FACTORS, risk_columns
from diagnostics.methods.risk.validation import validate_risk

if TYPE_CHECKING:
    from diagnostics.methods.diagnosis import Histories


RISK_SCORE = "risk_score"


def _compute(histories: "Histories") -> Columns:
    risk = risk_columns(histories.trailing, histories.methodology.risk)
    companies = histories.timeline.companies
    # An almost empty filing must not take a company off the top of the lists.
    return risk | {
        f"known_{name}": pd.Series(risk[name]).groupby(companies).ffill().to_numpy()
        for name in (RISK_SCORE, "risk_grade")
    }


RISK = Method(
    key="risk",
    title=_("Risk score"),
    default_rules=default_model,
    validate=lambda methodology: validate_risk(methodology.risk),
    results=[
        Result(RISK_SCORE),
        Result("risk_grade", Kind.WHOLE),
        Result("risk_missing", Kind.WORDS),
        Result("risk_reason", Kind.CODE),
        # Those of the last filing that had a score.
        Result("known_risk_score", printed=False),
        Result("known_risk_grade", Kind.WHOLE, printed=False),
    ],
    reasons={
        NO_EQUITY_RATIO: _("equity or total assets are unknown"),
        TOO_FEW_FACTORS: _("too few of its factors are known"),
    },
    compute=_compute,
    formulas=FACTOR_INDICATORS,
    is_headline=True,
    measures=[Measure(RISK_SCORE, _("Risk score"), RISK_SCORE, Scale.POINTS, True, "risk_reason")],
    choices=[Choice("risk_grade", _("Risk grade"), titles.RISK_GRADES)],
    watched=[Watched("risk_grade", _("Risk score's grade"))],
    contenders=[
        Contender(
            RISK_SCORE,
            _("Risk score"),
            _("grade 4 or 5"),
            lambda results: results[RISK_SCORE],
            lambda results: results["risk_grade"] >= WARNING_GRADE,
        )
    ],
)
