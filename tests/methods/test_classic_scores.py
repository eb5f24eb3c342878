from math import inf

import numpy as np
import pytest

from diagnostics.methods.classic_scores.scores import Zones
from tests.support.builders import filing, rate

# By hand, from HEALTHY, whose assets are 1,000: net working capital 220, retained earnings 450,
# EBIT 300, and equity over debt 1.5.
BY_HAND = {
    "saifulin_kadykov": 0.4 + 0.2 + 0.144 + 0.075 + 275 / 600,
    "altman_z1": 0.15774 + 0.38115 + 0.9321 + 0.63 + 1.7964,
    "altman_z2": 1.4432 + 1.467 + 2.016 + 1.575,
    "springate": 0.2266 + 0.921 + 0.66 * 275 / 280 + 0.72,
    "irkutsk": 1.8436 + 220 / 600 + 0.0972 + 0.0924,
    "beaver": 0.65,
}


def test_every_score():
    assert rate([filing(depreciation=40)]).iloc[0][list(BY_HAND)].to_dict() == pytest.approx(
        BY_HAND
    )


def test_only_the_first_averages_its_balances():
    row = rate([filing(period="2023", equity=400, total_assets=800), filing(depreciation=40)]).iloc[
        1
    ]
    assert row["saifulin_kadykov"] == pytest.approx(0.4 + 0.2 + 0.08 * 2 + 0.075 + 275 / 500)
    assert row["irkutsk"] == pytest.approx(BY_HAND["irkutsk"])


def test_zones():
    scores = np.array([-inf, 1.09, 1.1, 2.6, 2.61, np.nan])
    assert Zones(1.1, 2.6).of(scores).tolist() == ["bad", "bad", "grey", "grey", "good", ""]
    assert Zones(1.1).of(scores).tolist() == ["bad", "bad", "good", "good", "good", ""]


def test_reasons():
    row = rate([filing(equity=-100, net_profit=-50)]).iloc[0]
    assert (row["beaver_reason"], row["irkutsk_reason"]) == ("missing_items", "undefined_ratio")
    assert row["altman_z2_reason"] == ""
