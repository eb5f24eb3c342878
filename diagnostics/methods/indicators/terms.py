"""The amounts that indicators are made of."""

from companies.statements.notices import gettext_noop as _
from diagnostics.methods.indicators.formulas import FirstKnown, Item, Named, ZeroIfUnknown

ASSETS = Item("total_assets")
NON_CURRENT_ASSETS = Item("non_current_assets")
CURRENT_ASSETS = Item("current_assets")
INVENTORIES = Item("inventories")
RECEIVABLES = Item("receivables")
NEAR_CASH = Item("cash") + Item("short_term_investments")
EQUITY = Item("equity")
LONG_TERM_LIABILITIES = Item("long_term_liabilities")
SHORT_TERM_LIABILITIES = Item("short_term_liabilities")
PAYABLES = Item("payables")
REVENUE = Item("revenue")
COST_OF_SALES = Item("cost_of_sales")
OPERATING_PROFIT = Item("operating_profit")
PROFIT_BEFORE_TAX = Item("profit_before_tax")
NET_PROFIT = Item("net_profit")
INTEREST = Item("interest_expense")

CURRENT_LIABILITIES = Named(
    SHORT_TERM_LIABILITIES - Item("deferred_income") - Item("provisions"), _("Current liabilities")
)
DEBT = Named(LONG_TERM_LIABILITIES + SHORT_TERM_LIABILITIES, _("Debt"))
FULL_COST = Named(
    COST_OF_SALES + Item("selling_expenses") + Item("administrative_expenses"), _("Full cost")
)
EBIT = Named(PROFIT_BEFORE_TAX + INTEREST, _("Profit before interest and tax"))
OWN_WORKING_CAPITAL = Named(EQUITY - NON_CURRENT_ASSETS, _("Own working capital"))
FREE_CASH_FLOW = Named(Item("operating_cash_flow") - Item("capex"), _("Free cash flow"))
VALUE_ADDED = Named(
    Item("gross_profit")
    + FirstKnown(Item("staff_costs"), Item("wages_paid"))
    + ZeroIfUnknown(Item("depreciation"))
    + ZeroIfUnknown(Item("taxes_in_cost")),
    _("Value added"),
)
