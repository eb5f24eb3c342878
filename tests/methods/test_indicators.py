from math import inf, isnan

import pytest

from diagnostics.methods.indicators.built_in import INDICATORS
from tests.support.builders import filing, rate

# By hand, from HEALTHY: current liabilities 280 − 10 − 20 = 250, debt 400, full cost 1,500,
# own working capital 100, and value added 450 + 200 = 650.
BY_HAND = {
    "cash_ratio": 150 / 250,
    "quick_ratio": 350 / 250,
    "current_ratio": 2,
    "inventory_cover": 150 / 250,
    "receivables_to_payables": 200 / 160,
    "equity_ratio": 0.6,
    "stability_ratio": 0.72,
    "debt_to_equity": 400 / 600,
    "debt_ratio": 0.4,
    "long_term_debt_to_equity": 0.2,
    "long_term_debt_share": 120 / 370,
    "own_working_capital_ratio": 0.2,
    "equity_manoeuvrability": 100 / 600,
    "interest_cover": 12,
    "sales_margin": 300 / 1800,
    "net_margin": 220 / 1800,
    "roa": 0.22,
    "roe": 220 / 600,
    "product_profitability": 0.2,
    "asset_turnover": 1.8,
    "non_current_asset_turnover": 3.6,
    "fixed_asset_turnover": 4.5,
    "current_asset_turnover": 3.6,
    "inventory_turnover": 12,
    "receivables_turnover": 9,
    "payables_turnover": 11.25,
    "inventory_days": 40,
    "receivables_days": 40,
    "payables_days": 360 * 250 / 1350,
    "value_added_to_assets": 0.65,
    "value_added_to_cost": 650 / 1500,
    "value_added_per_employee": 26,
    "free_cash_flow_to_assets": 0.15,
}


def indicators(**changes):
    return rate([filing(**changes)]).iloc[0]


def test_every_indicator():
    assert indicators(headcount=25)[list(INDICATORS)].to_dict() == pytest.approx(BY_HAND)


def test_value_added_prefers_staff_costs_and_adds_the_notes():
    row = indicators(staff_costs=250, depreciation=40, taxes_in_cost=10)
    assert row["value_added_to_assets"] == pytest.approx(0.75)


def test_value_added_is_unknown_without_staff_costs_or_a_cash_flow_statement():
    row = indicators(wages_paid="", operating_cash_flow="", capex="")
    assert isnan(row["value_added_to_assets"])


def test_division_by_zero_is_off_the_scale_and_zero_over_zero_is_unknown():
    row = indicators(short_term_liabilities=30, short_term_borrowings=0, payables=0, inventories=0)
    assert row["cash_ratio"] == inf
    assert isnan(row["inventory_cover"])
    assert indicators(revenue=0, net_profit=-5)["net_margin"] == -inf


def test_fractions_that_cancel_are_zero():
    row = indicators(short_term_liabilities=0.3, deferred_income=0.1, provisions=0.2)
    assert row["cash_ratio"] == inf


def test_a_negative_denominator_gives_unknown():
    assert isnan(indicators(short_term_liabilities=20)["cash_ratio"])


@pytest.mark.parametrize("profit", [-50, 50])
def test_a_result_over_negative_equity_never_looks_like_a_return(profit):
    row = indicators(equity=-100, net_profit=profit)
    assert (row["roe"], row["debt_to_equity"], row["long_term_debt_to_equity"]) == (-inf, inf, inf)
    assert isnan(row["equity_manoeuvrability"])


def test_return_on_equity_goes_by_the_average_equity():
    results = rate([filing(period="2023", equity=500), filing(equity=-100, net_profit=-600)])
    assert results.loc[("A", "2024Q4"), "roe"] == -3


def test_an_indicator_given_directly_replaces_the_computed_one():
    row = indicators(roe="-5%", cash_ratio="inf", equity_ratio="")
    assert (row["roe"], row["cash_ratio"], row["equity_ratio"]) == (-0.05, inf, 0.6)
    assert row["failed_checks"] == "roe"
