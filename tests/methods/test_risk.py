import json
from dataclasses import replace
from math import inf, isnan, nan

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

from diagnostics.methods.diagnosis import Histories
from diagnostics.methods.indicators.catalogue import OwnIndicator
from diagnostics.methods.methodology import Methodology
from diagnostics.methods.mistakes import MistakeError
from diagnostics.methods.risk.factors import FACTORS, factor_values
from diagnostics.methods.risk.model import GradeRecord, RiskModel, Shape, default_model
from diagnostics.methods.risk.scoring import explain_risk, grades_of, risk_scores
from diagnostics.methods.settings.documents import dump, load_methodology
from diagnostics.methods.settings.validation import validate
from tests.support.builders import HEALTHY, filing, rate, read

EQUITY = Shape("equity_ratio", (0.1, 0.5), (30, 0), typical=12)
RETURN = Shape("roa", (-0.1, 0, 0.1), (20, 5, 0), typical=4)
SALES = Shape("revenue_to_debt", (1, 5), (20, 0), typical=8)
SMALL = RiskModel((EQUITY, RETURN, SALES), 30, (10, 20, 40, 60))
TOTALS = {"total_assets": 1000, "equity": 200, "revenue": 1600, "net_profit": -20}

ratios = st.one_of(st.floats(-2, 8), st.sampled_from([nan, inf, -inf, 0.0]))
firms = st.fixed_dictionaries(dict.fromkeys(FACTORS, ratios))


def scored(base=TOTALS, model=SMALL, **changes):
    return rate([filing(base=base, **changes)], methodology=Methodology(risk=model)).iloc[0]


def trailing(*rows):
    return Histories(read(list(rows)).statements, Methodology()).trailing


def test_the_factors_from_statement_lines():
    assert factor_values(trailing(filing())).iloc[0].to_dict() == pytest.approx(
        {
            "equity_ratio": 0.6,
            "projected_equity_ratio": (600 + 2 * 220) / 1000,
            "retained_earnings_to_assets": 0.45,
            "net_profit_to_equity": 220 / 600,
            "roa": 0.22,
            "net_margin": 220 / 1800,
            "sales_margin": 300 / 1800,
            "revenue_to_debt": 1800 / 400,
            "pretax_profit_to_debt": 275 / 400,
            "current_ratio": 500 / 250,
        }
    )


def test_points_are_read_off_each_shape_and_added():
    lines = explain_risk(trailing(filing("A"), filing("B", base=TOTALS)), SMALL, 1)
    assert [line.indicator.key for line in lines] == [
        *("equity_ratio", "roa", "revenue_to_debt", "no_equity")
    ]
    assert [line.value for line in lines] == pytest.approx([0.2, -0.02, 2, 0.2])
    assert [line.points for line in lines] == pytest.approx([22.5, 8, 15, 0])
    assert [line.max_points for line in lines] == [30, 20, 20, 30]
    result = scored()
    assert (result["risk_score"], result["risk_grade"]) == (45.5, 4)
    assert (result["risk_missing"], result["risk_reason"]) == ("", "")


def test_each_factor_is_rounded_to_a_tenth_before_the_sum_is_graded():
    # 30 * (0.5 - 0.2004) / 0.4 = 22.47, and 20 * (5 - 2481 / 799.6) / 4 = 9.486.
    result = scored(equity=200.4, revenue=2481)
    assert (result["risk_score"], result["risk_grade"]) == (22.5 + 8 + 9.5, 4)


def test_a_grade_starts_at_its_bound():
    grades = grades_of(np.array([0, 9.99, 10, 20, 59.99, 60, 100, nan]), SMALL)
    np.testing.assert_array_equal(grades, [1, 1, 2, 3, 4, 5, 5, nan])


def test_a_sound_firms_missing_factor_gets_the_typical_points():
    result = scored(equity=600, net_profit=150, revenue="n/a")
    assert (result["risk_score"], result["risk_missing"]) == (8, "revenue_to_debt")


def test_a_weak_firms_missing_factor_follows_its_known_ones():
    basis = trailing(filing(base=TOTALS, revenue="n/a"))
    missing = explain_risk(basis, SMALL, 0)[2]
    assert missing.missing and isnan(missing.value)
    assert missing.points == pytest.approx(20 * (22.5 + 8) / 50)


@pytest.mark.parametrize(
    ("known", "reason", "missing"),
    [
        (("total_assets", "equity"), "too_few_factors", "roa revenue_to_debt"),
        (("total_assets", "net_profit"), "no_equity_ratio", "equity_ratio revenue_to_debt"),
    ],
)
def test_too_little_known_gives_a_reason_and_no_score(known, reason, missing):
    result = scored({item: TOTALS[item] for item in known})
    assert isnan(result["risk_score"]) and isnan(result["risk_grade"])
    assert (result["risk_reason"], result["risk_missing"]) == (reason, missing)


@pytest.mark.parametrize("equity", [0, -0.001, -5000])
def test_no_equity_is_the_top_grade_however_good_the_rest(equity):
    assert scored(equity=equity, net_profit=900, revenue=10**6)["risk_score"] == 30 + 30
    assert scored(HEALTHY, default_model(), equity=equity, retained_earnings=0)["risk_grade"] == 5
    assert scored({"total_assets": 9, "equity": equity}, default_model())["risk_grade"] == 5


def test_off_scale_ratios_take_the_ends_of_a_shape():
    best, worst = ({key: [end] for key in FACTORS} for end in (inf, -inf))
    assert risk_scores(pd.DataFrame(best), default_model())[0] == 0
    assert risk_scores(pd.DataFrame(worst), default_model())[0] == 100


def test_a_loss_with_no_revenue_is_known_and_bad():
    lines = explain_risk(trailing(filing(base=TOTALS, revenue=0)), default_model(), 0)
    for line in lines:
        if line.indicator.key in ("net_margin", "revenue_to_debt"):
            assert (line.missing, line.points) == (False, line.max_points)


def test_a_simplified_form_lacks_only_retained_earnings():
    balance = {"1150": 400, "1170": 0, "1210": 200, "1230": 300, "1250": 100, "1600": 1000}
    balance |= {"1300": 300, "1410": 100, "1450": 0, "1510": 200, "1520": 400, "1550": 0}
    results = {"2110": 2000, "2120": 1900, "2330": 20, "2340": 0, "2350": 30, "2400": 40}
    result = scored(balance | results, default_model())
    assert (result["risk_missing"], result["risk_reason"]) == ("retained_earnings_to_assets", "")


@given(st.lists(firms, min_size=8, max_size=8), st.floats(0, 3))
def test_a_worse_ratio_never_lowers_the_score(rows, fall):
    values = pd.DataFrame(rows)
    before = risk_scores(values, default_model())
    assert not ((before < 0) | (before > 100)).any()
    for key in FACTORS:
        after = risk_scores(values.assign(**{key: values[key] - fall}), default_model())
        assert (after >= before - 1e-9)[~np.isnan(before)].all(), key


@given(st.integers(0, 10**6), st.sampled_from([1e-3, 7, 1e5]))
def test_the_points_add_up_in_any_currency(seed, rate_of_exchange):
    random = np.random.default_rng(seed)
    amounts = {item: value * random.normal(1, 0.8) for item, value in HEALTHY.items()}
    amounts["total_assets"] = 1000
    for item in random.choice(["retained_earnings", "revenue", "current_assets"], 2):
        amounts.pop(item, None)
    converted = {item: f"{value * rate_of_exchange:.12f}" for item, value in amounts.items()}
    lines = explain_risk(trailing(filing(base=amounts)), default_model(), 0)
    score = scored(converted, default_model())["risk_score"]
    assert sum(line.points for line in lines) == pytest.approx(score, abs=1e-6)


def test_a_methodology_carries_its_model_and_an_older_one_gets_the_default():
    assert load_methodology(dump(Methodology(risk=SMALL))).risk == SMALL
    document = json.loads(dump(Methodology(risk=SMALL)))
    del document["methodology"]["risk"]
    assert load_methodology(json.dumps(document).encode()).risk == default_model()


def with_return(**changes):
    return replace(SMALL, shapes=(EQUITY, replace(RETURN, **changes), SALES))


@pytest.mark.parametrize(
    ("model", "complaint"),
    [
        (with_return(points=(20, 25, 0)), "never rise"),
        (with_return(points=(20, 5, -1)), "fall to 0"),
        (with_return(knots=(0.1, 0, -0.1)), "rising knots"),
        (with_return(knots=(), points=()), "rising knots"),
        (with_return(points=(20, 0)), "points for each"),
        (with_return(points=(20, 5.25, 0)), "one decimal"),
        (with_return(typical=21), "within its range"),
        (with_return(factor="cash_ratio"), "not a factor"),
        (with_return(factor="revenue_to_debt"), "only once"),
        (replace(SMALL, shapes=(RETURN, SALES), no_equity_points=60), "needs the equity ratio"),
        (replace(SMALL, no_equity_points=31), "add up to 100"),
        (replace(SMALL, grade_bounds=(10, 40, 20, 60)), "must rise"),
        (replace(SMALL, grade_bounds=(10, 20, 40, 61)), "top risk grade"),
        (
            replace(
                SMALL, evidence=replace(default_model().evidence, grades=(GradeRecord(1, 2, 3),))
            ),
            "evidence",
        ),
    ],
)
def test_a_model_that_breaks_a_promise_is_refused(model, complaint):
    with pytest.raises(MistakeError, match=complaint):
        load_methodology(dump(Methodology(risk=model)))


def test_an_own_indicator_cannot_replace_a_factor():
    with pytest.raises(MistakeError, match="already means"):
        validate(Methodology(indicators=(OwnIndicator("revenue_to_debt", "Mine"),)))
