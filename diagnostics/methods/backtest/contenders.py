"""The methods that a back-test compares: the risk score first, and a bare ratio last."""

from companies.statements.notices import gettext_noop as _
from diagnostics.methods.contract import Contender
from diagnostics.methods.indicators.built_in import INDICATORS
from diagnostics.methods.registry import METHODS
from diagnostics.methods.risk.method import RISK_SCORE

_CONTENDERS = [
    *(contender for method in METHODS for contender in method.contenders),
    Contender.under("equity_ratio", INDICATORS["equity_ratio"].title, _("under a half"), 0.5),
]
CONTENDERS = {each.key: each for each in sorted(_CONTENDERS, key=lambda c: c.key != RISK_SCORE)}
