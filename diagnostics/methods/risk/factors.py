"""The ratios of the score. More of each is safer, and the main totals give them all."""

from dataclasses import dataclass
from math import inf

import pandas as pd

from companies.statements.notices import gettext_noop as _
from diagnostics.methods.indicators import terms as t
from diagnostics.methods.indicators.bases import Trailing
from diagnostics.methods.indicators.built_in import INDICATORS, Indicator, Scale, compute_indicators
from diagnostics.methods.indicators.formulas import Item, NeedsEquity

EQUITY_RATIO = "equity_ratio"


@dataclass(frozen=True)
class Factor:
    """A ratio of the score. Only values from `lowest` to `highest` can earn or lose points."""

    indicator: Indicator
    lowest: float = -inf
    highest: float = inf


# Not the sum of the liabilities: their cells, if left blank, would read as a firm with no debt.
_DEBT = t.ASSETS - t.EQUITY
_PROJECTED_EQUITY = Indicator(
    "projected_equity_ratio",
    _("Equity ratio after two more such years"),
    (t.EQUITY + 2 * t.NET_PROFIT) / t.ASSETS,
)
_RETAINED = Indicator(
    "retained_earnings_to_assets",
    _("Retained earnings to assets"),
    Item("retained_earnings") / t.ASSETS,
)
_PROFIT_TO_EQUITY = Indicator(
    "net_profit_to_equity",
    _("Net profit or loss to closing equity"),
    NeedsEquity(t.NET_PROFIT / t.EQUITY, t.EQUITY, -inf),
    Scale.PERCENT,
)
_PROFIT_TO_DEBT = Indicator(
    "pretax_profit_to_debt",
    _("Profit before tax to debt"),
    t.PROFIT_BEFORE_TAX / _DEBT,
    Scale.PERCENT,
)
_FACTORS = (
    Factor(INDICATORS[EQUITY_RATIO]),
    Factor(_PROJECTED_EQUITY),
    Factor(_RETAINED),
    # Above zero, less equity would pass for a better return.
    Factor(_PROFIT_TO_EQUITY, highest=0.0),
    Factor(INDICATORS["roa"]),
    Factor(INDICATORS["net_margin"]),
    Factor(INDICATORS["sales_margin"]),
    Factor(Indicator("revenue_to_debt", _("Revenue to debt"), t.REVENUE / _DEBT)),
    # Below zero, more debt would pass for a smaller loss.
    Factor(_PROFIT_TO_DEBT, lowest=0.0),
    Factor(INDICATORS["current_ratio"]),
)
FACTORS = {factor.indicator.key: factor for factor in _FACTORS}
FACTOR_INDICATORS = {key: factor.indicator for key, factor in FACTORS.items()}

# Not fitted: the training data ends where equity does. Its value is the equity ratio's.
NO_EQUITY = Indicator("no_equity", _("Equity is exhausted"), INDICATORS[EQUITY_RATIO].formula)


def factor_values(basis: Trailing) -> pd.DataFrame:
    return compute_indicators(basis, FACTOR_INDICATORS.values())
