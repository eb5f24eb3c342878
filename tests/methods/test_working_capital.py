import numpy as np
import pandas as pd
import pytest
import statsmodels.api as sm
from hypothesis import given
from hypothesis import strategies as st

from diagnostics.methods.working_capital.advice import WorkingCapitalRules, strategies
from diagnostics.methods.working_capital.surfaces import fit_surface, optimum
from tests.methods.test_value_added import STEEL_ROA
from tests.support.builders import filing, rate

PAPERS = np.array([0, 1.046, -0.305, -1.423, 0, 0.629])


def surface_at(b, x, y):
    return b[0] + b[1] * x + b[2] * y + b[3] * x * x + b[4] * y * y + b[5] * x * y


def assert_agrees_with_statsmodels(surface, x, y, ratings):
    x, y = np.asarray(x), np.asarray(y)
    terms = pd.DataFrame(dict(enumerate([np.ones(len(x)), x, y, x * x, y * y, x * y])))
    while (fit := sm.OLS(np.asarray(ratings), terms).fit()).pvalues.drop(0).max() >= 0.10:
        terms = terms.drop(columns=fit.pvalues.drop(0).idxmax())
    assert surface.coefficients == pytest.approx(
        fit.params.reindex(range(6), fill_value=0).tolist()
    )
    assert surface.t_values == pytest.approx(fit.tvalues.reindex(range(6), fill_value=0).tolist())
    assert surface.correlation**2 == pytest.approx(fit.rsquared, abs=1e-9)


def assert_no_grid_point_is_higher(b, x, y):
    (best_x,), (best_y,) = optimum(b[None], np.array([x]), np.array([y]), 0.03)
    steps = np.linspace(0.97, 1.03, 301)
    grid = surface_at(b, *np.meshgrid(x * steps, y * steps))
    assert 0.97 - 1e-12 <= best_x / x <= 1.03 + 1e-12
    assert 0.97 - 1e-12 <= best_y / y <= 1.03 + 1e-12
    assert grid.max() - 1e-12 <= surface_at(b, best_x, best_y) <= grid.max() + 1e-6


@pytest.mark.parametrize("x", [0.25, 0.45, 0.485, 0.52, 0.85])
@pytest.mark.parametrize("y", [0.2, 0.53, 1.1])
def test_the_optimum_of_the_papers_surface(x, y):
    assert_no_grid_point_is_higher(PAPERS, x, y)


@given(st.integers(0, 10**6))
def test_the_optimum_of_any_surface_near_its_turning_point(seed):
    random = np.random.default_rng(seed)
    (x, y), (b11, b22, b12) = random.uniform(0.2, 0.9, 2), random.normal(-1, 1, 3)
    b = np.array([0, -2 * b11 * x - b12 * y, -2 * b22 * y - b12 * x, b11, b22, b12])
    assert_no_grid_point_is_higher(b, *(np.array([x, y]) * random.uniform(0.95, 1.05, 2)))


def test_a_share_that_is_not_in_the_equation_stays():
    best = optimum(np.array([[1.0, 0, -2, 0, 0, 0]]), np.array([0.5]), np.array([0.6]), 0.03)
    assert np.concatenate(best) == pytest.approx([0.5, 0.582])


@given(st.integers(0, 10**6))
def test_the_fit_agrees_with_statsmodels(seed):
    random = np.random.default_rng(seed)
    x, y = random.uniform(0.2, 0.9, (2, 40))
    ratings = surface_at(PAPERS, x, y) + random.normal(0, random.choice([0.01, 0.1, 1]), 40)
    assert_agrees_with_statsmodels(fit_surface(x, y, ratings, 0.10), x, y, ratings)


def test_a_share_that_never_varies_is_not_fitted():
    y = np.linspace(0.2, 0.9, 20)
    surface = fit_surface(np.full(20, 0.5), y, 2 - y, 0.10)
    assert surface.coefficients == pytest.approx([2, 0, -1, 0, 0, 0])


@pytest.mark.parametrize(
    ("first", "second", "strategy"),
    [
        (0.1, 0.0, "aggressive/conservative"),
        (0.45, 0.4, "aggressive/conservative"),
        (0.451, 0.401, "moderate/moderate"),
        (0.70, 0.7, "moderate/moderate"),
        (0.701, 1.0, "conservative/aggressive"),
        (1.0, 1.001, "conservative/shortage"),
        (np.nan, 0.5, ""),
    ],
)
def test_strategies(first, second, strategy):
    assert strategies(np.array([first]), np.array([second]), WorkingCapitalRules())[0] == strategy


def placed(company, first, second, period="2024", rating=None):
    """With assets of 1,000, and the rating 1 + π₁ − π₂ unless another is given."""
    amounts = {"1600": 1000, "1200": 1000 * first, "1100": 1000 * (1 - first)}
    amounts |= {"1500": 1000 * first * second, "revenue": 100}
    return filing(company, period, amounts, roa=0.217 * (rating or 1 + first - second))


def crowd(count=35, period="2024", name="P{:02}".format, rating=lambda random: None):
    random = np.random.default_rng(1)
    points = random.uniform(0.3, 0.8, (count, 2))
    return [placed(name(n), *point, period, rating(random)) for n, point in enumerate(points)]


def advice(row, peers):
    return rate([row, *peers], methodology=STEEL_ROA).loc["A"].iloc[-1]


def test_the_advice_in_money():
    # π₁ goes to 0.515 and π₂ to 0.582, so S = 500 × 0.515 / 0.485 = 530.93, and CL = 309.00.
    row = advice(placed("A", 0.5, 0.6), crowd())
    assert row["wc_current_assets_change"] == pytest.approx(30.93, abs=0.005)
    assert row["wc_liabilities_change"] == pytest.approx(9.00, abs=0.005)
    assert row["wc_liabilities_change_ratio"] == pytest.approx(0.03, abs=1e-4)
    assert (row["wc_rating_before"], row["wc_rating_after"]) == pytest.approx((0.9, 0.933))
    assert (row["wc_strategy"], row["wc_sample"]) == ("moderate/moderate", "peers")


@pytest.mark.parametrize(
    ("row", "peers", "reason"),
    [
        (placed("A", 0.5, 0.6), crowd(28), "too_few_filings"),
        (placed("A", 0.5, 0.6), crowd(80, rating=lambda r: r.uniform(0.5, 1.5)), "weak_fit"),
        (placed("A", 0.91, 0.6), crowd(), "mostly_current_assets"),
        (placed("A", 0.5, 1.4), crowd(), "outside_fitted_range"),
        (placed("A", 0.5, 0.6) | {"1100": 450}, crowd(), "unbalanced"),
        (placed("A", 0.5, 0.6) | {"roa": ""}, crowd(), "no_rating"),
        (placed("A", 0.5, 0.6) | {"1500": "n/a"}, crowd(), "too_few_items"),
    ],
)
def test_no_advice_and_why(row, peers, reason):
    result = advice(row, peers)
    assert result["wc_reason"] == reason
    assert np.isnan(result["wc_current_assets_change"])


def test_from_its_sixteenth_filing_a_company_is_advised_by_its_own_past():
    random = np.random.default_rng(2)
    history = [
        placed(name, x, y, f"{2020 + n // 4}Q{n % 4 + 1}", rating=3 - slope * x)
        for name, slope in (("A", 2), ("B", -1))
        for n, (x, y) in enumerate(random.uniform(0.3, 0.8, (18, 2)))
    ]
    results = rate(history + crowd(period="2019"), methodology=STEEL_ROA)
    assert results.loc["A", "wc_sample"].tolist() == ["peers"] * 15 + ["own"] * 3
    gains = (results["wc_rating_after"] - results["wc_rating_before"]).xs("2024Q2", level="period")
    shares = [history[17]["1200"] / 1000, history[35]["1200"] / 1000]
    assert gains.tolist() == pytest.approx([2 * 0.03 * shares[0], 0.03 * shares[1]])
    assert results.loc[("A", "2024Q2"), "wc_current_assets_change"] < 0
