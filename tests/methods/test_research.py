import numpy as np
import pandas as pd
import pytest

from diagnostics.methods.crisis.calibration import CANDIDATE_KEYS, calibrate
from diagnostics.methods.diagnosis import Histories
from diagnostics.methods.methodology import Methodology, ResearchRules
from diagnostics.methods.settings.numbers import with_section
from diagnostics.methods.value_added.design import design_rating
from tests.support.builders import rate, read, varied


@pytest.fixture(scope="module")
def planted():
    """Independent noise, but for a few links."""
    random = np.random.default_rng(0)
    x = pd.DataFrame(random.normal(size=(2001, 18)), columns=CANDIDATE_KEYS)
    x["quick_ratio"] = x["cash_ratio"] + x["current_ratio"]
    x["equity_ratio"] += x["quick_ratio"]
    x["debt_to_equity"] -= x["equity_ratio"] - x["quick_ratio"]
    x["roe"] = x["roa"] + x["sales_margin"]
    x["inventory_turnover"] = random.permutation(np.arange(2001) / 100)
    x["asset_turnover"] = np.nan
    x["non_current_asset_turnover"] = 3.0
    return x


def test_calibration(planted):
    found = calibrate(planted, ResearchRules())
    checks = {c.check.indicator: c.check for c in found.candidates if c.chosen}
    # Equity ratio ties with debt to equity inside its group, but is linked to the quick ratio.
    assert list(checks) == [
        *("quick_ratio", "debt_to_equity", "roe", "inventory_turnover"),
        *("value_added_to_assets", "free_cash_flow_to_assets"),
    ]
    assert (checks["inventory_turnover"].threshold, checks["roe"].threshold) == (1, 0)
    assert checks["value_added_to_assets"].threshold == 0.12
    leverage = checks["debt_to_equity"]
    assert leverage.lower_is_better
    assert leverage.threshold == pytest.approx(planted["debt_to_equity"].quantile(0.95), rel=1e-3)
    assert found.left_out == ["asset_turnover", "non_current_asset_turnover"]


def test_one_outlier_makes_no_link(planted):
    spoiled = planted.copy()
    spoiled.loc[0, ["value_added_to_assets", "free_cash_flow_to_assets"]] = 1e6
    assert abs(calibrate(spoiled, ResearchRules()).correlations[-1][-2]) < 0.1


def test_too_few_filings_calibrate_nothing(planted):
    assert calibrate(planted[:29], ResearchRules()).candidates == []
    assert calibrate(planted[:0], ResearchRules()).candidates == []


def design(rows):
    histories = Histories(read(rows).statements, Methodology())
    everyone = np.arange(len(rows))
    return design_rating(histories.group_rows(everyone), histories.balances, Methodology())


def test_the_design_ranks_variants_by_the_correlation_that_they_would_really_get():
    rows = [
        row | {"net_margin": (row["gross_profit"] + row["wages_paid"]) / row["total_assets"]}
        for row in varied(80)
    ]
    found = design(rows)
    assert found.relevance[0].indicator == "net_margin"
    assert found.relevance[0].correlations[0] == pytest.approx(1)
    scores = [variant.correlation for variant in found.variants]
    assert (len(scores), scores) == (27, sorted(scores, reverse=True))
    assert all(len(v.terms) == 4 and v.terms[-1] == "current_ratio" for v in found.variants)
    applied = with_section(Methodology(), "value_added", terms=found.variants[0].terms)
    assert rate(rows, methodology=applied)["wc_correlation"].iloc[0] == pytest.approx(scores[0])


def test_without_value_added_there_is_no_design():
    rows = [{key: value for key, value in row.items() if key != "wages_paid"} for row in varied(40)]
    assert design(rows).variants == []
