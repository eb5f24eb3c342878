"""Zero or unknown, signs, derived totals and the simplified form."""

from math import isnan

import pytest

from tests.support.builders import codes, filing, items, read

SIMPLIFIED = {
    **{"1150": 300, "1170": 20, "1210": 100, "1230": 70, "1250": 10, "1600": 500},
    **{"1300": 200, "1410": 50, "1450": 5, "1510": 45, "1520": 190, "1550": 10},
    **{"2110": 900, "2120": 800, "2330": 10, "2340": 5, "2350": 15, "2410": 16, "2400": 64},
}


def one(period="2024", **cells):
    (row,) = items([filing(period=period, base=cells)])
    return row


def test_a_blank_line_of_a_present_form_is_zero_and_a_missing_column_is_unknown():
    row = one(total_assets=100, cash="")
    assert row["cash"] == 0
    assert isnan(row["inventories"])
    assert (row["short_term_investments"], row["deferred_income"], row["provisions"]) == (0, 0, 0)


@pytest.mark.parametrize("nothing", ["", 0, "-"])
def test_a_form_with_nothing_in_it_is_absent(nothing):
    row = one(total_assets=100, operating_cash_flow=nothing, capex=nothing, revenue=nothing)
    assert all(isnan(row[item]) for item in ("capex", "revenue", "selling_expenses"))


def test_a_cell_that_says_no_data_is_unknown_not_zero():
    assert isnan(one(total_assets=100, cash="н/д")["cash"])


@pytest.mark.parametrize("written", ["80", "-80", "(80)"])
def test_expenses_and_payments_are_positive_however_written(written):
    row = one(revenue=100, cost_of_sales=written, capex=written, interest_expense=written)
    assert (row["cost_of_sales"], row["capex"], row["interest_expense"]) == (80, 80, 80)
    assert row["gross_profit"] == 20


def test_brackets_on_a_result_mean_a_loss():
    row = one(net_profit="(7)", equity="(3)", operating_cash_flow="(2)")
    assert (row["net_profit"], row["equity"], row["operating_cash_flow"]) == (-7, -3, -2)


@pytest.mark.parametrize("totals", [{}, dict.fromkeys(["1100", "1200", "1500", "2100", "2300"], 0)])
def test_the_simplified_form_gets_its_totals(totals):
    row = one(**SIMPLIFIED, **totals, **{"1370": ""})
    assert (row["non_current_assets"], row["current_assets"]) == (320, 180)
    assert (row["long_term_liabilities"], row["short_term_liabilities"]) == (55, 245)
    assert (row["operating_profit"], row["profit_before_tax"]) == (100, 80)
    assert isnan(row["retained_earnings"])


def test_from_2025_line_1240_of_the_simplified_form_is_receivables():
    row = one("2025", **SIMPLIFIED | {"1230": "", "1240": 70})
    assert (row["receivables"], row["short_term_investments"]) == (70, 0)


def test_line_1240_of_the_full_form_stays_near_cash():
    row = one("2025", **SIMPLIFIED | {"1230": "", "1240": 70, "1200": 180})
    assert (row["receivables"], row["short_term_investments"]) == (0, 70)


def test_a_total_is_not_made_of_a_few_of_its_lines():
    row = one(cash=10, inventories=40, payables=5, operating_profit=9, interest_expense=1)
    for total in ("current_assets", "short_term_liabilities", "profit_before_tax"):
        assert isnan(row[total])


def test_a_total_follows_from_other_totals():
    row = one(total_assets=100, current_assets=30, equity="", **{"1400": 10, "1500": 25})
    assert (row["non_current_assets"], row["equity"]) == (70, 65)


def test_blank_total_assets_that_cannot_be_derived_are_unknown():
    assert isnan(one(total_assets="", equity=50)["total_assets"])


@pytest.mark.parametrize(("filed", "warnings"), [(104, []), (105, ["total_mismatch"])])
def test_a_filed_total_is_trusted_and_a_mismatch_over_four_is_a_warning(filed, warnings):
    reading = read([filing(base={"1100": 60, "1200": 40, "1600": filed})])
    assert reading.statements.items()["total_assets"].tolist() == [filed]
    assert codes(reading) == warnings


def test_a_blank_equity_section_is_what_the_balance_leaves_for_it():
    lines = ["1310", "1320", "1340", "1350", "1360", "1370", "1300", "1400", "1500", "1600"]
    header = ",".join(["inn", "year", *lines])
    blank, zero = items(f"{header}\nA,2024,,,,,,,,750,80,1210\nB,2024,,,,,,,0,750,80,1210")
    assert (blank["equity"], zero["equity"]) == (380, 0)
