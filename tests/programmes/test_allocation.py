from collections import Counter
from math import nan

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.stats import rankdata

from diagnostics.methods.programmes.allocation import Fund
from diagnostics.methods.programmes.stability import simulate, varied_weights
from diagnostics.methods.programmes.terms import Comparison, Criterion, Requirement, TieBreak
from tests.programmes.deciding import column, override, review, winners

FALLING = {"x": [6, 5, 4, 3, 2, 1]}
INDUSTRIES = ["24", "24", "24", "10", "10", "10"]


def by_hand(order, costs, industries, total, quotas):
    """The rule as a clerk would follow it, one company at a time."""
    spent, closed, served = Counter(), set(), []
    for at in order:
        industry = industries[at]
        if industry in closed or spent[industry] + costs[at] > quotas.get(industry, np.inf):
            closed.add(industry)
        elif spent.total() + costs[at] > total:
            break
        else:
            spent[industry] += costs[at]
            served.append(at)
    return served


def test_a_quota_gives_its_industry_a_line_of_its_own():
    found = review(FALLING, INDUSTRIES, places=3, quotas={"24": 1})
    assert list(found.table["outcome"]) == [
        *("selected", "over_quota", "over_quota", "selected", "selected", "below_line")
    ]
    assert list(found.table["gap"]) == pytest.approx([0, -20, -40, 20, 0, -20])


def test_a_quota_for_every_other_industry():
    assert winners(review(FALLING, INDUSTRIES, places=6, quotas={"24": 2, "*": 1})) == "ABD"


def test_a_budget_stops_at_the_first_request_that_does_not_fit():
    found = review(FALLING, requested=[40, 30, 50, 10, 10, 10], budget=100)
    assert (winners(found), found.spent) == ("AB", 70)


def test_a_loser_must_pass_its_own_industrys_winner_even_if_the_places_ran_out_first():
    found = review({"x": [4, 3, 2, 1, 0]}, ["24", "10", "41", "24", "41"], quotas={"24": 1})
    assert [column(found, "cut_off")[company] for company in "CDE"] == [75, 100, 75]


def test_with_a_budget_the_cut_off_allows_for_ones_own_request():
    found = review({"x": [4, 3, 2, 1, 0]}, requested=[60, 30, 50, 5, 20], budget=100)
    assert [column(found, "cut_off")[company] for company in "CDE"] == [100, 50, 75]


def test_a_tie_is_marked_where_it_decides_and_only_there():
    behind_a_large_request = review({"x": [10, 5, 5, 0]}, requested=[60, 50, 30, 5], budget=100)
    assert list(behind_a_large_request.table["tied"]) == [False, False, True, False]
    apart = review({"x": [5, 5, 1, 5, 1]}, ["24"] * 3 + ["10"] * 2, places=9, quotas={"*": 1})
    assert [company for company, tied in column(apart, "tied").items() if tied] == ["A", "B"]


@given(
    st.lists(st.tuples(st.integers(1, 9), st.sampled_from(["10", "24"])), min_size=2, max_size=12),
    st.integers(9, 40),
    st.integers(9, 20),
)
def test_a_loser_wins_just_above_its_cut_off_and_not_just_below(firms, budget, quota):
    costs, industries = map(list, zip(*firms, strict=True))
    found = review(
        {"x": -np.arange(len(firms))}, industries, costs, budget=budget, quotas={"24": quota}
    )
    scores = list(found.table["score"])
    for at in found.table.index[~found.table["selected"]]:
        line, others = (
            scores.index(found.table["cut_off"][at]),
            [n for n in range(len(firms)) if n != at],
        )
        for place in (line, line + 1):
            moved = [*others[:place], at, *others[place:]]
            assert (at in by_hand(moved, costs, industries, budget, {"24": quota})) == (
                place == line
            )


def test_kopecks_add_up_exactly():
    assert winners(review({"x": [3, 2, 1]}, requested=[0.1, 0.2, 0.01], budget=0.3)) == "AB"


def test_a_request_that_could_never_be_met_blocks_nobody():
    found = review(FALLING, INDUSTRIES, [101, nan, 10, 31, 10, 10], budget=100, quotas={"10": 30})
    assert winners(found) == "CEF"
    reasons = column(found, "exclusion")
    assert [reasons[c] for c in "ABD"] == ["oversized_request", "no_request", "oversized_request"]


def test_the_smaller_request_wins_a_tie():
    terms = {"budget": 50, "tie_break": TieBreak.SMALLER_REQUEST}
    assert winners(review({"x": [1, 1, 0]}, requested=[50, 40, 5], **terms)) == "B"


def test_an_override_takes_a_place_and_moves_no_rank():
    found = review(FALLING, overrides=[override("E", True)])
    outcomes = column(found, "outcome")
    assert [outcomes[c] for c in "ABCE"] == [
        "selected",
        "displaced",
        "below_line",
        "selected_by_override",
    ]
    assert list(found.table["rank"]) == [1, 2, 3, 4, 5, 6]
    assert np.isnan(column(found, "share_selected")["E"])


def test_a_refusal_frees_a_place():
    found = review(FALLING, overrides=[override("A", False)])
    assert (winners(found), column(found, "outcome")["A"]) == ("BC", "refused_by_override")


def test_an_excluded_company_can_be_selected_by_override():
    rule = Requirement("x", Comparison.ABOVE, 1.0)
    found = review(FALLING, eligibility=(rule,), overrides=[override("F", True)])
    assert (winners(found), column(found, "exclusion")["F"]) == ("AF", "1")


def test_overrides_that_take_too_much_are_noticed():
    both = [override("E", True), override("F", True)]
    assert not review(FALLING, INDUSTRIES, overrides=both).is_overdrawn
    assert review(FALLING, INDUSTRIES, overrides=both, places=1).is_overdrawn
    assert review(FALLING, INDUSTRIES, overrides=both, quotas={"10": 1}).is_overdrawn
    assert review(FALLING, requested=[1, 1, 1, 1, 1, nan], budget=9, overrides=both).is_overdrawn


def test_nobody_is_eligible():
    found = review(FALLING, eligibility=(Requirement("x", Comparison.ABOVE, 9.0),))
    assert (winners(found), found.cut_off, found.collinear) == ("", None, [])


@given(
    st.lists(
        st.tuples(st.integers(1, 9), st.sampled_from(["10", "24", "41"])), min_size=1, max_size=90
    ),
    st.integers(9, 200),
    st.dictionaries(st.sampled_from(["10", "24"]), st.integers(9, 40)),
)
def test_allocation_is_what_a_clerk_would_get(firms, budget, quotas):
    costs, industries = map(list, zip(*firms, strict=True))
    found = review({"x": -np.arange(len(firms))}, industries, costs, budget=budget, quotas=quotas)
    assert list(found.selected.index) == by_hand(
        range(len(firms)), costs, industries, budget, quotas
    )


def test_weights_vary_by_a_quarter_and_follow_the_seed():
    factors = varied_weights([0.2, 0.8], seed=1) / [0.2, 0.8]
    assert factors.shape == (1000, 2)
    assert (factors.min(), factors.max()) == pytest.approx((0.75, 1.25), abs=0.002)
    # The first draw of Python's Mersenne Twister from the seed 1.
    assert factors[0, 0] == pytest.approx(0.75 + 0.5 * 0.134364, abs=0.0004)
    assert not np.array_equal(
        varied_weights([0.2, 0.8], seed=2), varied_weights([0.2, 0.8], seed=1)
    )


def test_a_close_decision_is_told_from_a_firm_one():
    """B leads C while 1.2 × u exceeds v, for uniform u and v in [0.75, 1.25]: 79.6% of the time."""
    criteria = (Criterion("x", 1.2), Criterion("y", 1.0))
    found = review({"x": [1, 1, 0, 0], "y": [1, 0, 1, 0]}, criteria=criteria)
    shares = column(found, "share_selected")
    assert (shares["A"], shares["D"]) == (1, 0)
    assert shares["B"] == pytest.approx(1 - 0.35 * (1.25 / 1.2 - 0.75) / 2 / 0.25, abs=0.04)
    assert list(found.table["best_rank"]) == [1, 2, 2, 4]
    assert list(found.table["worst_rank"]) == [1, 3, 3, 4]
    assert list(found.table["close_call"]) == [False, True, True, False]


def test_the_simulation_agrees_with_ranking_each_run_by_scipy():
    random = np.random.default_rng(3)
    values = random.normal(size=(3, 60))
    values[:, 50:] = values[:, :10]
    costs, industries = random.integers(1, 9, 60), random.choice(["10", "24"], 60).tolist()
    found = review(
        dict(zip("xyz", values, strict=True)), industries, costs, budget=80, quotas={"10": 30}
    )
    shortfalls = (1 - found.record.decision.scaled.to_numpy()) ** 2
    runs = [(shortfalls * weights).sum(axis=1) for weights in varied_weights([1 / 3] * 3, seed=1)]
    ranks = rankdata(runs, "min", axis=1)
    wins = Counter()
    for run in runs:
        wins.update(by_hand(np.argsort(run, kind="stable"), costs, industries, 80, {"10": 30}))
    standings = found.record.decision.standings
    assert standings["best_rank"].tolist() == ranks.min(axis=0).tolist()
    assert standings["worst_rank"].tolist() == ranks.max(axis=0).tolist()
    expected = [wins[at] / 1000 for at in range(60)]
    assert standings["share_selected"].tolist() == expected


def test_a_regions_simulation_is_exact_up_to_the_largest_shortfalls():
    count, weights = 70_000, np.array([[0.625, 0.625], [0.375, 0.625], [0.625, 0.375]])
    # In 1,024ths, so that these sums are exact too.
    shortfalls = np.random.default_rng(5).integers(0, 2_049, (2, count)) / 1_024
    shortfalls[:, -1] = 2
    places = rankdata(np.vstack([np.arange(count), weights @ shortfalls]), "ordinal", axis=1)
    fund = Fund(100, np.array([np.inf]), np.ones(count), np.zeros(count, int))
    found = simulate(shortfalls, weights, fund)
    assert found.share_selected.tolist() == (places[1:] <= 100).mean(axis=0).tolist()
    _pairs, first, twin = np.unique(shortfalls, axis=1, return_index=True, return_inverse=True)
    assert found.worst_rank.tolist() == places.max(axis=0)[first[twin]].tolist()
