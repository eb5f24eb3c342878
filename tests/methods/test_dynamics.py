import csv
from math import inf, nan

import numpy as np
import pytest

from diagnostics.methods.dynamics.growth_order import DEFAULT_CHAINS, GrowthOrder
from diagnostics.methods.dynamics.similarity import Comparison, growth
from diagnostics.methods.methodology import Methodology
from tests.support.builders import filing, rate
from tests.support.paths import DATA

ORDER = GrowthOrder(DEFAULT_CHAINS)
BUILDER = list(csv.DictReader((DATA / "dynamics-builder-2011.csv").read_text().splitlines()))
BUILDER_RATES = {row["indicator"]: float(row["growth"]) for row in BUILDER}
HEALTHY_RATES = {
    **{"cash_ratio": 1.3, "quick_ratio": 1.2, "current_ratio": 1.1, "interest_cover": 1.1},
    **{
        "fixed_asset_turnover": 1.2,
        "asset_turnover": 1.1,
        "roe": 1.3,
        "roa": 1.2,
        "net_margin": 1.1,
    },
    **{"payables_days": 0.9, "receivables_days": 0.8, "inventory_days": 0.7},
    **{"long_term_debt_to_equity": 0.9, "debt_ratio": 0.9, "debt_to_equity": 0.8},
}


def compare(rates, order=ORDER):
    return Comparison({key: np.array([rate]) for key, rate in rates.items()}, order)


def result(rates):
    rows = [filing(period="2023", base=dict.fromkeys(rates, 1)), filing(base=rates)]
    return rate(rows).iloc[-1]


def test_the_reference_has_162_cells_and_12_branches():
    assert compare(HEALTHY_RATES).distance()[1].item() == 162
    assert len(ORDER.branches) == ORDER.count_branches() == 12


def test_the_papers_four_indicators():
    branch = tuple("abcd")
    deviations = compare({"d": 4, "a": 3, "c": 2, "b": 1}, GrowthOrder((branch,))).deviations(
        branch
    )
    assert [deviations[key].item() for key in branch] == [-1, -2, 0, 3]


def test_tied_rates_share_their_mean_rank():
    branch = tuple("abc")
    deviations = compare({"a": 2, "b": 2, "c": 2}, GrowthOrder((branch,))).deviations(branch)
    assert [deviations[key].item() for key in branch] == [-1, 0, 1]


def test_the_published_builder():
    comparison = compare(BUILDER_RATES)
    assert comparison.distance()[0].item() == 228
    priorities = {key: size.item() for key, (size, _mean) in comparison.priorities().items()}
    expected = {
        r["indicator"]: int(r["correct_deviation_sum"]) / int(r["branches"]) for r in BUILDER
    }
    assert priorities == pytest.approx(expected)
    assert priorities["roe"] == 5 == max(priorities.values())
    row = result(BUILDER_RATES)
    assert (round(100 * row["dynamics_similarity"], 2), row["dynamics_bottleneck"]) == (
        29.63,
        "roe",
    )


def test_the_healthy_order_and_its_reverse():
    row = result(HEALTHY_RATES)
    assert (row["dynamics_similarity"], row["dynamics_bottleneck"]) == (1, "")
    assert result({key: 2 - h for key, h in HEALTHY_RATES.items()})["dynamics_similarity"] == 0
    assert result(dict.fromkeys(HEALTHY_RATES, 1))["dynamics_similarity"] == 0.5


def test_an_indicator_that_should_fall_and_rises_is_the_bottleneck():
    assert result(HEALTHY_RATES | {"inventory_days": 2})["dynamics_bottleneck"] == "inventory_days"


def test_the_largest_deviation_is_no_bottleneck_if_it_does_good():
    rates = HEALTHY_RATES | {"net_margin": 5}
    assert result(rates)["dynamics_bottleneck"] == "roe"
    assert not compare(rates).is_harmful("net_margin", np.array([2]), Methodology().falling).item()


@pytest.mark.parametrize(
    ("before", "now", "expected"),
    [
        (2, 3, 1.5),
        (-2, -1, 1.5),
        (-2, -3, 0.5),
        (0, 1, inf),
        (0, -1, -inf),
        (0, 0, 1),
        (inf, inf, nan),
        (1, nan, nan),
    ],
)
def test_growth(before, now, expected):
    assert growth(np.array([now], float), np.array([before], float)) == pytest.approx(
        [expected], nan_ok=True
    )


def test_the_order_is_kept_across_an_indicator_that_is_left_out():
    # quick_ratio is in 9 of the 81 pairs. Of the rest, only cash against current is broken.
    rates = HEALTHY_RATES | {"quick_ratio": "inf", "cash_ratio": 1.05}
    assert result(rates)["dynamics_similarity"] == pytest.approx(1 - 4 / (2 * 144))


def test_reasons():
    keys = list(HEALTHY_RATES)
    assert result(dict.fromkeys(keys[:8], 2))["dynamics_reason"] == ""
    assert result(dict.fromkeys(keys[:7], 2))["dynamics_reason"] == "too_few_indicators"
    assert set(rate([filing(period="2022"), filing()])["dynamics_reason"]) == {"no_year_ago_filing"}


def test_a_link_that_others_imply_makes_no_branch():
    assert GrowthOrder((("a", "b", "c"), ("a", "c"))).branches == [("a", "b", "c")]
