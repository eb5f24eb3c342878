from math import nan

import pandas as pd
import pytest

from diagnostics.methods.regional import summarise

NOW = pd.DataFrame(
    {
        "group": ["steel"] * 6 + ["farms"],
        "revenue": [500, 200, 100, 100, 60, 40, nan],
        "risk_score": [10, 20, 30, 60, 80, nan, nan],
        "risk_grade": [1, 2, 3, 4, 5, nan, nan],
        "risk_missing": "",
        "crisis_status": [
            "normal",
            "normal",
            "pre_crisis",
            "crisis",
            "normal",
            "unknown",
            "unknown",
        ],
        "distance_rating": [0.2, 0.8, 0.8, 0.8, 0.8, nan, nan],
    }
)


def test_risk_and_concentration_by_hand():
    table = summarise(NOW, NOW.iloc[:0])
    expected = {"companies": 6, "revenue": 1000, "risk_score": 30, "high_risk_share": 2 / 5}
    expected |= {"revenue_at_risk": 160 / 960, "flagged_share": 2 / 5, "leaders_share": 0.8}
    # (3.4 / 0.8 − 3) / 4
    expected |= {"concentration": 0.3125, "compared": 0, "risk_change": nan, "revenue_growth": nan}
    assert table.loc["steel"].to_dict() == pytest.approx(expected, nan_ok=True)
    assert table.loc["farms"].dropna().to_dict() == {"companies": 1, "compared": 0}


def test_a_trend_counts_only_the_companies_of_both_years():
    before = NOW.iloc[:5].assign(risk_score=[10, 20, 30, 60, 30], revenue=160)
    gone = before.iloc[:1].assign(risk_score=99, revenue=1e6).set_axis([99])
    steel = summarise(NOW, pd.concat([before, gone])).loc["steel"]
    assert steel[["compared", "risk_change", "revenue_growth"]].tolist() == pytest.approx(
        [5, 10, 0.2]
    )


def test_scores_from_different_factors_are_not_compared():
    before = NOW.assign(risk_missing=["roa", *[""] * 6])
    steel = summarise(NOW, before).loc["steel"]
    assert steel["compared"] == 4 and pd.isna(steel["risk_change"])
