from hashlib import sha256
from math import inf, nan, sqrt

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from diagnostics.methods.programmes.explanation import contributions
from diagnostics.methods.programmes.terms import (
    Comparison,
    Criterion,
    Requirement,
    Scaling,
    TieBreak,
)
from tests.programmes.deciding import column, order, review, winners

WEIGHTED = (Criterion("x", 3.0), Criterion("debt", 1.0, lower_is_better=True))
FIGURES = {"x": [0, 1, 2, 3, 4], "debt": [10, 50, 30, 20, 40]}


def scaled(found, key="x"):
    return found.record.decision.scaled[key].tolist()


def test_the_score_is_the_weighted_distance_from_the_best():
    found = review(FIGURES, criteria=WEIGHTED)
    assert scaled(found) == [0, 0.25, 0.5, 0.75, 1]
    assert scaled(found, "debt") == [1, 0, 0.5, 0.75, 0.25]
    # B: 0.75 × 0.75² + 0.25 × 1² = 0.671875. E: 0.25 × 0.75² = 0.375².
    expected = {
        "D": 75,
        "E": 62.5,
        "C": 50,
        "B": 100 - 100 * sqrt(0.671875),
        "A": 100 - 100 * sqrt(0.75),
    }
    assert column(found, "score") == pytest.approx(expected)
    assert (order(found), winners(found)) == ("DECBA", "DE")
    assert column(found, "gap")["C"] == -12.5


def test_an_outlier_is_held_to_the_fence():
    """The quartiles are 2 and 4, so the upper fence is 7. The lower, −1, is beyond the least."""
    assert scaled(review({"x": [1, 2, 3, 4, 1000]})) == pytest.approx([0, 1 / 6, 2 / 6, 3 / 6, 1])


def test_values_off_the_scale_count_at_their_end():
    assert scaled(review({"x": [inf, -inf, 1, 2, 3]})) == [1, 0, 0, 0.5, 1]


def test_a_figure_that_most_companies_share_still_tells_the_others_apart():
    assert scaled(review({"x": [0] * 8 + [5, 10]})) == [0] * 8 + [0.5, 1]


def test_a_constant_is_the_best_for_all_who_know_it():
    found = review({"x": [5, 5, nan, -inf]})
    assert scaled(found) == pytest.approx([1, 1, nan, 0], nan_ok=True)
    assert review({"x": [5, 5, 5]}).constant == ["x"]


def test_industries_have_their_own_fences_unless_they_are_too_small():
    values = {"x": [0, 1, 2, 3, 4, 4, 5, 6, 7, 8, 2]}
    industries = ["10"] * 5 + ["24"] * 5 + ["99"]
    found = review(values, industries, scaling=Scaling.INDUSTRY)
    assert scaled(found) == [0, 0.25, 0.5, 0.75, 1] * 2 + [0.25]
    assert found.scaled_among_everybody == 1
    assert scaled(review(values, industries)) == [x / 8 for x in values["x"]]


@pytest.mark.parametrize("falls", [False, True])
def test_an_unknown_criterion_costs_twice_as_much_as_the_worst(falls):
    values = [nan, 9, 5, 1] if falls else [nan, 1, 5, 9]
    found = review(
        {"x": values}, criteria=(Criterion("x", 1.0, falls),), places=3, tie_break=TieBreak.LOT
    )
    assert column(found, "rank") == {"D": 1, "C": 2, "B": 3, "A": 4}
    assert column(found, "score")["A"] == pytest.approx(100 - 100 * sqrt(2))
    assert winners(found) == "BCD"
    assert found.unknown_counts == {"x": 1}


def test_hiding_the_worst_value_does_not_drag_a_rival_down_below_oneself():
    """Without A's 0 the lower fence is B's own value, which takes B from 50 to 25.8."""
    criteria = (Criterion("x", 40.0), Criterion("y", 60.0))
    for own in (0, nan):
        assert order(review({"x": [own, 5, 10], "y": [10, 5, 0]}, criteria=criteria))[0] != "A"


@given(
    st.lists(st.tuples(*[st.integers(-5, 5) | st.just(nan)] * 3), min_size=2, max_size=7),
    st.integers(1, 9),
)
def test_leaving_a_figure_out_never_passes_anybody(rows, weight):
    def ahead(table):
        criteria = (Criterion("x", weight), Criterion("y", 3.0), Criterion("z", 2.0, True))
        found = review(dict(zip("xyz", table.T, strict=True)), criteria=criteria)
        return set(order(found).partition("A")[0])

    table = np.array(rows, dtype=float)
    before = ahead(table)
    table[0, 0] = nan
    assert before <= ahead(table)


def test_ties_go_1_1_3():
    found = review({"x": [0.3, 0.1 + 0.2, 0.2, 0.1]}, places=1)
    assert column(found, "rank") == {"A": 1, "B": 1, "C": 3, "D": 4}
    assert column(found, "tied") == {"A": True, "B": True, "C": False, "D": False}
    assert not review({"x": [3, 3, 2, 1]}, places=2).table["tied"].any()


@pytest.mark.parametrize(
    ("rule", "winner"),
    [
        (TieBreak.CRITERIA, "C"),
        (TieBreak.SMALLER_REVENUE, "B"),
        (TieBreak.LARGER_REVENUE, "A"),
        (TieBreak.LOT, min("ABC", key=lambda company: sha256(f"7:{company}".encode()).digest())),
    ],
)
def test_a_tie_at_the_cut_off_is_settled_by_the_stated_rule(rule, winner):
    """The first three are all beyond the fence."""
    values = {"x": [100, 200, 300, *range(12)], "revenue": [9, 1, nan, *[5] * 12]}
    found = review(values, criteria=(Criterion("x", 1.0),), places=1, tie_break=rule, seed=7)
    assert [column(found, "rank")[company] for company in "ABC"] == [1, 1, 1]
    assert winners(found) == winner


@pytest.mark.parametrize(
    ("comparison", "eligible"), [(">", "C"), (">=", "BC"), ("<", "A"), ("<=", "AB")]
)
def test_a_rule_is_exact_at_its_threshold_and_unknown_fails_it(comparison, eligible):
    rule = Requirement("x", Comparison(comparison), 0.2)
    found = review({"x": [0.1, 0.6 / 3, 0.3, nan]}, eligibility=(rule,))
    assert "".join(sorted(order(found))) == eligible


def test_the_excluded_name_every_rule_that_they_fail_and_move_no_fence():
    rules = (Requirement("x", Comparison.BELOW, 5.0), Requirement("s", Comparison.ONE_OF, ("ok",)))
    values = {"x": [1, 2, 3, 6, 7, 2], "s": ["ok", "ok", "ok", "ok", "bad", ""]}
    found = review(values, criteria=(Criterion("x", 1.0),), eligibility=rules)
    assert [column(found, "exclusion")[c] for c in "CDEF"] == ["", "1", "1 2", "2"]
    assert found.exclusions == {"1": 2, "2": 2}
    assert scaled(found)[:3] == [0, 0.5, 1]


def test_collinear_criteria_are_named():
    x = np.arange(8.0)
    values = {"x": x, "twice": 2 * x + x % 2, "other": [3, 7, 1, 5, 6, 0, 4, 2]}
    ((first, second, r),) = review(values).collinear
    assert (first, second, r) == (
        "x",
        "twice",
        pytest.approx(np.corrcoef(x, values["twice"])[0, 1]),
    )


def test_contributions_add_up_and_say_what_would_reach_the_line():
    found = review(FIGURES, criteria=WEIGHTED)
    x, debt = contributions(found.record, 2)
    assert (x.lost, debt.lost) == pytest.approx((37.5, 12.5))
    # The line is at 0.375². Debt takes 0.25 × 0.5², which leaves (1 − x)² = 0.078125 / 0.75.
    assert x.at_cut_off == pytest.approx(4 * (1 - sqrt(0.078125 / 0.75)))
    # x alone already takes 0.1875, which is past the line.
    assert np.isnan(debt.at_cut_off)


def test_a_figure_too_good_to_trust_is_marked():
    """The quartiles are 2 and 6, so the fences are 0 and 12, and ten widths more is 132."""
    found = review({"x": [0, 1, 2, 3, 4, 5, 6, 132, 133, inf]})
    assert [company for company, is_far in column(found, "far_out").items() if is_far] == ["J", "I"]
