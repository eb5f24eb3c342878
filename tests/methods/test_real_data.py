"""The methods on real statements, against figures worked out without the project's code."""

from itertools import combinations

import numpy as np
import pandas as pd
import pytest
import statsmodels.api as sm

from diagnostics.methods.diagnosis import diagnose
from diagnostics.methods.methodology import Methodology
from tests.methods.test_invariance import assert_each_result_or_a_reason
from tests.methods.test_working_capital import assert_agrees_with_statsmodels
from tests.support.builders import rate, read

SEVERSTAL, CHMK, ASHA = "3528000597", "7450001007", "7401000473"


@pytest.fixture(scope="module")
def rosstat(real_data):
    return rate((real_data / "rosstat-2013.csv").read_bytes()).droplevel("period")


def test_the_steel_makers_get_the_papers_flags(rosstat):
    assert len(rosstat) == 8339
    steel = rosstat.loc[[SEVERSTAL, CHMK, ASHA]]
    assert steel["crisis_passed"].tolist() == [4, 2, 2]
    assert steel["crisis_status"].tolist() == ["normal", "pre_crisis", "pre_crisis"]


def plain_ratios(lines):
    line = {name[1:]: column for name, column in lines.items() if name.startswith("_")}
    current = line["1500"] - line["1530"] - line["1540"]
    solvency = {
        "cash": (line["1250"] + line["1240"]) / current,
        "quick": (line["1250"] + line["1240"] + line["1230"]) / current,
        "current": line["1200"] / current,
        "stock": line["1210"] / current,
        "debtors": line["1230"] / line["1520"],
    }
    activity = {code: line["2110"] / line[code] for code in ("1210", "1200", "1230", "1520")}
    efficiency = {
        "product": line["2200"] / (line["2120"] + line["2210"] + line["2220"]),
        "fixed": line["2110"] / line["1150"],
    }
    return [pd.DataFrame(block) for block in (solvency, activity, efficiency)]


def plain_survivors(block):
    on_scale = block.replace([np.inf, -np.inf], np.nan)
    fence = 2.5 * on_scale.quantile(0.75) - 1.5 * on_scale.quantile(0.25)
    block = block.clip(0, np.minimum(fence, on_scale.max()), axis="columns")
    block = block.fillna(block.median())
    while block.shape[1] > 1:
        r = block.corr().abs()
        a, b = max(combinations(block, 2), key=lambda pair: r.loc[pair])
        if r.loc[a, b] < 0.7:
            break
        block = block.drop(columns=a if r[a].mean() > r[b].mean() + 1e-12 else b)
    return block


def plain_rating(x):
    distance = np.sqrt(((1 - x / x.max()) ** 2).sum(axis="columns"))
    return (sm.OLS(distance, sm.add_constant(x)).fit().fittedvalues / x.shape[1] ** 0.5).clip(0, 1)


@pytest.mark.parametrize("division", ["27", "34", "21"])
def test_the_peer_rating_agrees_with_a_plain_one_on_statsmodels(real_data, rosstat, division):
    lines = pd.read_csv(real_data / "rosstat-2013.csv", sep=";", dtype={"inn": str, "okved": str})
    lines = lines[lines["okved"].str.startswith(division)]
    blocks = [plain_survivors(b) for b in plain_ratios(lines.set_index(lines["inn"].str.zfill(10)))]
    ours = rosstat.loc[blocks[0].index]
    for name, block in zip(("solvency", "activity", "efficiency"), blocks, strict=True):
        assert ours[f"{name}_rating"].tolist() == pytest.approx(plain_rating(block).tolist())
    overall = plain_rating(pd.concat(blocks, axis="columns"))
    assert ours["distance_rating"].tolist() == pytest.approx(overall.tolist())
    assert ours["peer_rank"].tolist() == overall.rank(method="min").tolist()


def test_filings_with_negative_costs_are_rated_like_the_rest(real_data):
    path = real_data / "girbo-2021-2025.csv"
    lines = pd.read_csv(path, dtype={"inn": str}).query("line_2120 < 0")
    assert len(lines) == 28
    ours = rate(path.read_bytes()).loc[
        zip(lines["inn"], lines["year"].astype(str) + "Q4", strict=True)
    ]
    costs = lines[["line_2120", "line_2210", "line_2220"]].abs().sum(axis="columns")
    profit = lines["line_2200"].fillna(lines["line_2110"] - costs)
    assert ours["product_profitability"].tolist() == pytest.approx((profit / costs).tolist())


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("name", ["rosstat-2013.csv", "girbo-2021-2025.csv"])
def test_every_company_has_each_result_or_a_reason(real_data, name):
    assert_each_result_or_a_reason(rate((real_data / name).read_bytes()))


def test_at_least_half_of_industrial_firms_get_working_capital_advice(rosstat):
    industrial = rosstat[rosstat["industry"].str[:2].between("10", "41")]
    assert (industrial["wc_reason"] == "").mean() >= 0.5


def test_every_groups_regressions_agree_with_statsmodels(real_data):
    statements = read((real_data / "rosstat-2013.csv").read_bytes()).statements
    diagnosis = diagnose(statements, Methodology())
    line = statements.amounts
    shares = pd.DataFrame({"first": line["1200"] / line["1600"]})
    shares["second"] = (line["1500"] - line["1530"] - line["1540"]) / line["1200"]
    compared = 0
    for (group, _period), fitted in diagnosis.fits.items():
        rows = diagnosis.results.join(shares).query("group == @group")
        if surface := fitted.parameters.surface:
            sample = rows.query("first >= 0 and second >= 0").dropna(subset="value_added_rating")
            low, high = sample["second"].replace(np.inf, np.nan).quantile([0.25, 0.75])
            second = sample["second"].clip(2.5 * low - 1.5 * high, 2.5 * high - 1.5 * low)
            assert_agrees_with_statsmodels(
                surface, sample["first"], second, sample["value_added_rating"]
            )
            compared += 1
        if group == "1-27":
            fit, block = fitted.parameters.peers, fitted.parameters.peers.blocks["overall"]
            x = (
                rows[block.indicators]
                .clip(0, pd.Series(fit.caps), axis="columns")
                .fillna(fit.medians)
            )
            distance = np.sqrt(((1 - x / x.max()) ** 2).sum(axis="columns"))
            expected = sm.OLS(distance, sm.add_constant(x)).fit()
            assert [block.intercept, *block.coefficients] == pytest.approx(expected.params.tolist())
            assert block.r_squared == pytest.approx(expected.rsquared)
    assert compared > 30
