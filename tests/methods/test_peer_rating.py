from math import sqrt

import numpy as np
import pandas as pd
import pytest

from diagnostics.methods.peer_rating.concentration import rank_concentration, shape_of
from diagnostics.methods.peer_rating.fit import PeerRules, drop_collinear, fit_peers
from diagnostics.methods.peer_rating.rating import normalised, risk_class
from tests.support.builders import filing, rate, varied

RULES = PeerRules()


def group(**columns):
    count = len(next(iter(columns.values())))
    return [filing(f"C{i}", base={key: v[i] for key, v in columns.items()}) for i in range(count)]


def fit(**columns):
    return fit_peers(pd.DataFrame(columns, columns=RULES.indicators, dtype=float), RULES)


def test_a_group_of_five_by_hand():
    # Cash: quartiles 0.2 and 0.4, so the cap is 0.7. Turnover: quartiles 2 and 8, so the cap is
    # the maximum, 10, and −1 is raised to 0. Five is under 2(m + 1), so there is no regression.
    results = rate(group(cash_ratio=[0.1, 0.2, 0.3, 0.4, 9], inventory_turnover=[8, 10, -1, 2, 4]))
    shortfalls = [(6 / 7, 0.2), (5 / 7, 0), (4 / 7, 1), (3 / 7, 0.8), (0, 0.6)]
    expected = [sqrt((a * a + b * b) / 2) for a, b in shortfalls]
    assert results["distance"].tolist() == pytest.approx(expected)
    assert results["distance_rating"].tolist() == pytest.approx(expected)
    assert results["peer_rank"].tolist() == [3, 2, 5, 4, 1]
    assert results["risk_class"].tolist() == [4, 3, 5, 4, 3]
    assert results["solvency_rank"].tolist() == [5, 4, 3, 2, 1]
    assert results["efficiency_rank"].isna().all()
    assert results["clipped_indicators"].tolist() == [
        "",
        "",
        "inventory_turnover",
        "",
        "cash_ratio",
    ]


def test_ties_go_one_one_three():
    assert rate(group(cash_ratio=[5, 5, 4, 3, 3]))["peer_rank"].tolist() == [1, 1, 3, 4, 4]


def test_twins_tie_under_the_regression_too():
    rows = varied(41)
    results = rate([*rows, rows[7] | {"company": "Twin"}])
    assert results.loc[["C07", "Twin"], "peer_rank"].nunique() == 1
    assert results["peer_rank"].nunique() == 41


def test_the_dissertations_pair_of_fitted_distances():
    assert np.diff(normalised(np.array([0.6830, 0.9236]), 3))[0] == pytest.approx(0.1389, abs=5e-5)


def test_class_boundaries():
    ratings = np.array([0, 0.199, 0.2, 0.4, 0.6, 0.799, 0.8, 1])
    assert risk_class(ratings).tolist() == [1, 1, 2, 3, 4, 4, 5, 5]


def test_an_indicator_known_for_under_half_is_dropped_and_for_half_is_kept():
    known = [1, 2, 3, 4, 5, 6]
    result = fit(
        cash_ratio=known,
        inventory_turnover=known,
        payables_turnover=[1, 9, 2, None, None, None],
        product_profitability=[1, 2, None, None, None, None],
    )
    assert result.required == ["cash_ratio", "inventory_turnover", "payables_turnover"]


def test_an_unknown_is_filled_with_the_median_and_too_many_leave_a_company_out():
    results = rate(
        group(
            cash_ratio=[1, 2, 3, 4, 5, 1000],
            inventory_turnover=[1, 2, 3, 4, 5, ""],
            product_profitability=[1, 2, 4, 5, "", ""],
        )
    )
    assert results["peer_reason"].tolist() == [""] * 5 + ["too_few_indicators"]
    assert results["peer_count"].iloc[0] == 5
    filled = results.iloc[4]
    assert filled["filled_indicators"] == "product_profitability"
    assert filled["efficiency_rating"] == pytest.approx(1 - 3 / 5)
    assert filled["solvency_rating"] == pytest.approx(0)  # The one left out did not set the cap.


def test_off_scale_values_are_clipped_and_do_not_move_the_cap():
    results = rate(group(cash_ratio=[1, 2, 3, 4, "inf", "-inf"]))
    assert results["distance"].tolist() == pytest.approx([0.75, 0.5, 0.25, 0, 0, 1])


def test_an_indicator_on_which_everyone_loses_is_constant():
    result = fit(cash_ratio=[1, 2, 3, 4, 5], product_profitability=[-1, -2, -3, -4, -5])
    assert [d.indicator for d in result.dropped if d.reason == "constant"] == [
        "product_profitability"
    ]


def test_of_a_collinear_pair_the_one_more_like_the_rest_goes():
    # By hand: r(a, b) = 0.9, r(a, c) = 0.5 and r(b, c) = 0.2.
    columns = {"a": [1, 2, 3, 4, 5], "b": [1, 2, 3, 5, 4], "c": [3, 1, 4, 2, 5]}
    kept, (dropped,) = drop_collinear(columns, 0.7)
    assert (kept, dropped.rival) == (["b", "c"], "b")
    assert dropped.correlation == pytest.approx(0.9)


def test_on_a_tie_the_later_one_goes():
    assert drop_collinear({"a": [1, 2, 3, 4, 5], "b": [5, 4, 3, 1, 2]}, 0.9)[0] == ["a"]


@pytest.mark.parametrize(
    ("ratings", "expected", "shape"),
    [
        ([1, 1, 1, 1], 0.5, "logarithmic"),
        ([1, 2, 3, 4], 0, "even"),
        ([0, 0, 0, 1], -0.5, "exponential"),
    ],
)
def test_concentration(ratings, expected, shape):
    assert rank_concentration(np.array(ratings, float)) == pytest.approx(expected)
    assert shape_of(expected, RULES.even_within) == shape


def test_an_empty_group():
    assert fit(cash_ratio=[]).reason == "too_few_peers"


@pytest.mark.parametrize("count", [1, 2, 4])
def test_a_small_group_says_why_it_is_unrated(count):
    results = rate(varied(count))
    assert set(results["peer_reason"]) == {"too_few_peers"}
    assert results["peer_rank"].isna().all()
    assert (results["crisis_assessed"] == 6).all()


def test_identical_companies_say_why_they_are_unrated():
    assert set(rate([filing(name) for name in "ABCDEF"])["peer_reason"]) == {"identical_peers"}


def test_zero_revenue_and_negative_equity_are_rated():
    rows = [*varied(5), filing("Idle", revenue=0, operating_profit=-9), filing("Sunk", equity=-50)]
    results = rate(rows)
    assert results["distance_rating"].between(0, 1).all()
    assert results.loc["Idle", "activity_rating"].item() == 1


def test_companies_without_an_industry_are_not_each_others_peers():
    assert set(rate(varied(6, industry=""))["peer_reason"]) == {"no_industry"}


def test_a_filing_without_a_code_keeps_the_last_one_and_its_edition():
    rows = [filing(period="2014", industry=""), filing(period="2015", industry="27.1")]
    rows += [filing(period="2016", industry=""), filing(period="2017", industry="27.1")]
    assert rate(rows)["group"].tolist() == ["", "1-27", "1-27", "2-27"]


def test_a_peer_stands_in_for_twelve_months_and_a_monitored_company_does_not():
    peers = varied(5, "2023", prefix="P")
    own = [filing("Own", period) for period in ("2023Q3", "2024Q2", "2024Q4", "2025Q1")]
    results = rate([*peers, *own, filing("Late", "2023")], peers=[p["company"] for p in peers])
    assert results.loc["Own", "peer_count"].fillna(0).tolist() == [0, 6, 6, 0]
    assert results.loc["P00", "stands_in"].to_dict() == {
        "2023Q4": False,
        "2024Q2": True,
        "2024Q4": True,
    }
    assert len(results.loc["Late"]) == 1


def test_a_peer_stands_in_with_its_latest_filing_only():
    rows = [filing("P", "2023"), filing("P", "2024Q1", industry="25.1"), filing("Own", "2024Q2")]
    assert not rate(rows, peers=["P"])["stands_in"].any()
