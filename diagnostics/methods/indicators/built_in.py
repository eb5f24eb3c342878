"""The catalogue of indicators, which every method shares."""

from collections.abc import Iterable
from dataclasses import dataclass
from enum import StrEnum
from math import inf

import numpy as np
import pandas as pd

from companies.statements.frames import Floats
from companies.statements.notices import gettext_noop as _
from diagnostics.methods.indicators import terms as t
from diagnostics.methods.indicators.bases import Basis
from diagnostics.methods.indicators.formulas import Average, Formula, Item, NeedsEquity, Vocabulary

DAYS_IN_YEAR = 360

# Beyond this a value is off the scale, so that no square or sum of squares overflows.
_LARGEST = 1e30


class Scale(StrEnum):
    RATIO = "ratio"
    FINE = "fine"
    PERCENT = "percent"
    POINTS = "points"
    DAYS = "days"
    AMOUNT = "amount"


@dataclass(frozen=True)
class Indicator:
    key: str
    title: str
    formula: Formula
    scale: Scale = Scale.RATIO
    lower_is_better: bool = False

    def values(self, basis: Basis) -> Floats:
        """Compute the indicator for each filing, unless the imported table gave it directly."""
        given = basis.statements.line(self.key)
        values = np.where(np.isnan(given), self.formula.evaluate(basis), given)
        return np.where(np.abs(values) > _LARGEST, np.copysign(np.inf, values), values)


@dataclass(frozen=True)
class Reference(Formula):
    """An indicator as a part of another's formula."""

    indicator: Indicator

    def parts(self) -> tuple[Formula, ...]:
        return (self.indicator.formula,)

    def values(self, basis: Basis, flow: str) -> Floats:
        return self.indicator.values(basis)

    def text(self, words: Vocabulary) -> str:
        return words.translate(self.indicator.title)


@dataclass(frozen=True)
class Family:
    key: str
    title: str
    indicators: tuple[Indicator, ...]


def _turnover(key: str, title: str, item: Formula) -> Indicator:
    return Indicator(key, title, t.REVENUE / Average(item))


def _days(key: str, title: str, balance: Formula, flow: Formula) -> Indicator:
    formula = DAYS_IN_YEAR * Average(balance) / flow
    return Indicator(key, title, formula, Scale.DAYS, lower_is_better=True)


def _share(key: str, title: str, formula: Formula) -> Indicator:
    return Indicator(key, title, formula, Scale.PERCENT)


def _leverage(key: str, title: str, debt: Formula) -> Indicator:
    return Indicator(key, title, NeedsEquity(debt / t.EQUITY, t.EQUITY, inf), lower_is_better=True)


_CL, _OWC = t.CURRENT_LIABILITIES, t.OWN_WORKING_CAPITAL
_LONG_TERM = t.LONG_TERM_LIABILITIES
_MEAN_ASSETS, _MEAN_EQUITY = Average(t.ASSETS), Average(t.EQUITY)

_LIQUIDITY = (
    Indicator("cash_ratio", _("Cash ratio"), t.NEAR_CASH / _CL),
    Indicator("quick_ratio", _("Quick ratio"), (t.NEAR_CASH + t.RECEIVABLES) / _CL),
    Indicator("current_ratio", _("Current ratio"), t.CURRENT_ASSETS / _CL),
    Indicator("inventory_cover", _("Inventory cover"), t.INVENTORIES / _CL),
    Indicator("receivables_to_payables", _("Receivables to payables"), t.RECEIVABLES / t.PAYABLES),
)
_STABILITY = (
    Indicator("equity_ratio", _("Equity ratio"), t.EQUITY / t.ASSETS),
    Indicator("stability_ratio", _("Stability ratio"), (t.EQUITY + _LONG_TERM) / t.ASSETS),
    _leverage("debt_to_equity", _("Debt to equity"), t.DEBT),
    Indicator("debt_ratio", _("Debt ratio"), t.DEBT / t.ASSETS, lower_is_better=True),
    _leverage("long_term_debt_to_equity", _("Long-term debt to equity"), _LONG_TERM),
    Indicator("long_term_debt_share", _("Long-term debt share"), _LONG_TERM / (_LONG_TERM + _CL)),
    Indicator("own_working_capital_ratio", _("Own working capital ratio"), _OWC / t.CURRENT_ASSETS),
    Indicator("equity_manoeuvrability", _("Equity manoeuvrability"), _OWC / t.EQUITY),
    Indicator("interest_cover", _("Interest cover"), t.EBIT / t.INTEREST),
)
_PROFITABILITY = (
    _share("sales_margin", _("Sales margin"), t.OPERATING_PROFIT / t.REVENUE),
    _share("net_margin", _("Net margin"), t.NET_PROFIT / t.REVENUE),
    _share("roa", _("Return on assets"), t.NET_PROFIT / _MEAN_ASSETS),
    _share(
        "roe", _("Return on equity"), NeedsEquity(t.NET_PROFIT / _MEAN_EQUITY, _MEAN_EQUITY, -inf)
    ),
    _share("product_profitability", _("Product profitability"), t.OPERATING_PROFIT / t.FULL_COST),
)
_ACTIVITY = (
    _turnover("asset_turnover", _("Asset turnover"), t.ASSETS),
    _turnover("non_current_asset_turnover", _("Non-current asset turnover"), t.NON_CURRENT_ASSETS),
    _turnover("fixed_asset_turnover", _("Fixed asset turnover"), Item("fixed_assets")),
    _turnover("current_asset_turnover", _("Current asset turnover"), t.CURRENT_ASSETS),
    _turnover("inventory_turnover", _("Inventory turnover"), t.INVENTORIES),
    _turnover("receivables_turnover", _("Receivables turnover"), t.RECEIVABLES),
    _turnover("payables_turnover", _("Payables turnover"), t.PAYABLES),
    _days("inventory_days", _("Inventory days"), t.INVENTORIES, t.COST_OF_SALES),
    _days("receivables_days", _("Receivables days"), t.RECEIVABLES, t.REVENUE),
    _days("payables_days", _("Payables days"), _CL, t.COST_OF_SALES),
)
_VALUE = (
    _share("value_added_to_assets", _("Value added to assets"), t.VALUE_ADDED / _MEAN_ASSETS),
    _share("value_added_to_cost", _("Value added to cost"), t.VALUE_ADDED / t.FULL_COST),
    Indicator(
        "value_added_per_employee",
        _("Value added per employee"),
        t.VALUE_ADDED / Item("headcount"),
        Scale.AMOUNT,
    ),
    _share(
        "free_cash_flow_to_assets", _("Free cash flow to assets"), t.FREE_CASH_FLOW / _MEAN_ASSETS
    ),
)

FAMILIES = (
    Family("liquidity", _("Liquidity"), _LIQUIDITY),
    Family("stability", _("Financial stability"), _STABILITY),
    Family("profitability", _("Profitability"), _PROFITABILITY),
    Family("activity", _("Business activity"), _ACTIVITY),
    Family("value", _("Value creation"), _VALUE),
)
INDICATORS = {indicator.key: indicator for family in FAMILIES for indicator in family.indicators}


def compute_indicators(basis: Basis, indicators: Iterable[Indicator]) -> pd.DataFrame:
    columns = {indicator.key: indicator.values(basis) for indicator in indicators}
    return pd.DataFrame(columns, index=basis.statements.filings.index)
