from dataclasses import replace
from statistics import stdev

import numpy as np
import pytest

from diagnostics.methods.methodology import Methodology
from diagnostics.methods.settings.numbers import with_section
from diagnostics.methods.value_added.levels import level_of, verdict_of
from tests.support.builders import filing, rate

ROA_ALONE = with_section(Methodology(), "value_added", terms=("roa",))
STEEL = with_section(Methodology(), "value_added", preset="steel-works")
STEEL_ROA = with_section(ROA_ALONE, "value_added", preset="steel-works")


def earning(roa, company, period="2024", revenue=100):
    return filing(company, period, {"roa": roa, "revenue": revenue})


def five(*returns, period="2024"):
    return [earning(roa, name, period) for name, roa in zip("ABCDE", returns, strict=True)]


def ratings(rows, methodology=ROA_ALONE):
    return rate(rows, methodology=methodology)["value_added_rating"].tolist()


def test_against_the_published_norms():
    # HEALTHY has roa 0.22, inventory turnover 12, long-term share 120/370 and current ratio 2.
    expected = (0.22 / 0.217 + 12 / 10.4 + 120 / 370 / 0.477 + 2 / 4.073) / 4
    assert ratings([filing()], STEEL) == pytest.approx([expected])


@pytest.mark.parametrize(
    ("changes", "reason"),
    [({"net_profit": "n/a"}, "too_few_indicators"), ({"inventories": 0}, "off_scale")],
)
def test_all_four_must_be_known_and_with_no_fences_on_the_scale(changes, reason):
    assert rate([filing(**changes)], methodology=STEEL)["value_added_reason"].item() == reason


def test_the_norm_is_weighted_by_revenue():
    rows = [*five(1, 2, 3, 4, 5)[:4], earning(5, "E", revenue=600)]
    assert ratings(rows) == pytest.approx([k / 4 for k in (1, 2, 3, 4, 5)])


def test_outliers_are_clipped_in_the_norm_and_in_the_rating():
    # The quartiles are 2 and 4, so the upper fence is 7, and the norm (1 + 2 + 3 + 4 + 7) / 5.
    assert ratings(five(1, 2, 3, 4, 500)) == pytest.approx([k / 3.4 for k in (1, 2, 3, 4, 7)])


def test_a_negative_mean_does_not_turn_the_rating_upside_down():
    # The mean is −1, and half the mean magnitude is 0.7.
    assert ratings(five(-3, -2, -1, 0, 1)) == pytest.approx([k / 0.7 for k in (-3, -2, -1, 0, 1)])


def test_a_term_whose_norm_is_zero_is_dropped():
    both = with_section(Methodology(), "value_added", terms=("roa", "long_term_debt_share"))
    rows = [row | {"long_term_debt_share": 0} for row in five(1, 2, 3, 4, 5)]
    assert ratings(rows, both) == pytest.approx([k / 3 for k in (1, 2, 3, 4, 5)])


def test_the_norm_looks_back_three_years():
    rows = [
        *five(1, 2, 3, 4, 5, period="2021"),
        *five(2, 3, 4, 5, 6, period="2022"),
        *five(4, 5, 6, 7, 8),
    ]
    assert rate(rows, methodology=ROA_ALONE).loc[
        ("A", "2024Q4"), "value_added_rating"
    ] == pytest.approx(4 / 5)


def test_a_year_weighs_the_same_whether_filed_once_or_four_times():
    quarters = [earning(1, "A", f"2024Q{q}", revenue=25 * q) for q in (1, 2, 3)]
    results = rate([*quarters, *five(1, 2, 3, 4, 5)], methodology=ROA_ALONE)
    assert results.loc[("E", "2024Q4"), "value_added_rating"] == pytest.approx(5 / 3)


def test_four_companies_make_no_norm_and_an_excluded_one_does_not_count():
    without = replace(ROA_ALONE, excluded=("X",))
    rows = [*five(1, 2, 3, 4, 5), earning(4.5, "X", revenue=10**6)]
    assert ratings(rows, without)[-1] == pytest.approx(1.5)
    assert set(rate(rows[1:], methodology=without)["value_added_reason"]) == {"too_few_peers"}


def test_level_boundaries():
    ratings = np.array([0, 0.6, 0.61, 0.8, 1, 1.01, 1.2, 1.4, 1.41, 9])
    assert level_of(ratings, 1, 0.2).tolist() == [1, 1, 2, 2, 3, 4, 4, 5, 6, 6]


def test_the_papers_long_run_verdicts():
    levels = np.array([4.3, 4.1, 3.9, 3.8, 3.1, 2.9, 2.6])
    assert verdict_of(levels).tolist() == ["excellent"] * 2 + ["good"] * 3 + ["satisfactory"] * 2
    assert verdict_of(np.array([1, 2, 5, 5.01])).tolist() == [
        "unacceptable",
        "unsatisfactory",
        "excellent",
        "top",
    ]


def test_a_years_rating_is_the_weighted_mean_of_its_filings_so_far():
    rows = [earning(0.217, "A", "2024Q2", revenue=50), earning(3 * 0.217, "A", revenue=300)]
    rows.append(earning(0.217, "A", "2025Q1"))
    assert rate(rows, methodology=STEEL_ROA)["value_added_yearly"].tolist() == pytest.approx(
        [1, 2.5, 1]
    )


def test_levels_in_the_group_and_in_the_long_run():
    rows = five(*(0.217 * k for k in (1, 2, 3, 4, 5)), period="2023")
    results = rate([*rows, earning(0.217 * 7, "A", revenue=300)], methodology=STEEL_ROA)
    # In 2023 M = 3 and σ = 1.58. In 2024 M = (15 + 3 × 7) / 8 = 4.5 and σ = 2.16, so 7 is level 5.
    assert results.xs("2023Q4", level="period")["value_added_level"].tolist() == [2, 3, 3, 4, 5]
    latest = results.loc["A", "2024Q4"]
    assert (latest["value_added_level"], latest["value_added_verdict"]) == (5, "excellent")
    assert latest["value_added_long_run"] == pytest.approx((2 + 3 * 5) / 4)


def test_the_level_against_a_companys_own_past():
    multiples = (1, 2, 6, 2.5)
    rows = [earning(0.217 * k, "A", str(2020 + n)) for n, k in enumerate(multiples)]
    assert 3 + stdev(multiples[:3]) < 6 < 3 + 2 * stdev(multiples[:3])
    results = rate([*rows, earning(0.217, "B", "2024")], methodology=STEEL_ROA)
    assert results["value_added_own_level"].fillna(0).tolist() == [0, 0, 5, 3, 0]


def test_identical_companies_have_a_rating_but_no_level():
    results = rate(five(2, 2, 2, 2, 2), methodology=ROA_ALONE)
    assert set(results["value_added_rating"]) == {1}
    assert set(results["value_added_reason"]) == {"no_spread"}
