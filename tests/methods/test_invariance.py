"""What must change no result."""

import numpy as np
import pandas as pd
from hypothesis import given
from hypothesis import strategies as st

from companies.statements.units import Unit
from diagnostics.methods.classic_scores.scores import SCORES
from diagnostics.methods.indicators.built_in import INDICATORS
from diagnostics.methods.results import RESULT_NAMES
from tests.support.builders import HEALTHY, rate, varied

PERIODS = ["2022Q4", "2023Q2", "2023Q4", "2024Q1", "2024Q2", "2024Q4"]
PEERS = ["C00", "C01", "C02"]
COMPARED = [*INDICATORS, *RESULT_NAMES, "alert"]


@st.composite
def histories(draw):
    """Groups of any size, with missed filings, blanks, zeros, losses and missing codes."""
    seed, count = draw(st.integers(0, 10**6)), draw(st.sampled_from([2, 6, 12, 30]))
    random = np.random.default_rng(seed)
    rows = [row for n, p in enumerate(PERIODS) for row in varied(count, p, seed=[seed, n])]
    for row in rows:
        row["industry"] = random.choice(["24.10", "25.11", ""], p=[0.8, 0.1, 0.1])
        for item in random.choice([key for key in HEALTHY if not key.endswith("assets")], 3):
            row[item] = random.choice(["", "0", "n/a", "-40"])
    return [rows[0], *(row for row in rows[1:] if random.random() < 0.85)]


def assert_same(left, right, tolerance=0.0):
    closeness = {"rtol": tolerance, "atol": tolerance} if tolerance else {"check_exact": True}
    pd.testing.assert_frame_equal(left[COMPARED], right[COMPARED], **closeness)


@given(histories(), st.randoms())
def test_row_order(rows, random):
    assert_same(rate(rows, PEERS), rate(random.sample(rows, len(rows)), PEERS))


@given(histories(), st.sampled_from([Unit.ONE, Unit.MILLION]))
def test_a_common_change_of_units(rows, unit):
    rescaled = rate(rows, PEERS, unit=unit)
    rescaled[["wc_current_assets_change", "wc_liabilities_change"]] *= 1000 / unit.roubles
    # What counts as rounding is a fixed sum, so the doubts do depend on the unit.
    original = rate(rows, PEERS)
    assert_same(original, rescaled.assign(data_doubts=original["data_doubts"]), tolerance=1e-7)


@given(histories(), st.sampled_from(PERIODS[:-1]))
def test_later_periods(rows, last):
    whole = rate(rows, PEERS)
    known_then = rate([row for row in rows if row["period"] <= last], PEERS)
    assert_same(whole[whole.index.get_level_values("period") <= last], known_then, tolerance=1e-9)


@given(histories())
def test_every_filing_has_each_result_or_a_reason(rows):
    results = rate(rows, PEERS)
    assert_each_result_or_a_reason(results)


def assert_each_result_or_a_reason(results):
    assert (results["distance_rating"].between(0, 1) == (results["peer_reason"] == "")).all()
    reasons = {
        "value_added_level": "value_added_reason",
        "wc_current_assets_change": "wc_reason",
        "dynamics_similarity": "dynamics_reason",
        "risk_score": "risk_reason",
        "risk_grade": "risk_reason",
    } | {key: f"{key}_reason" for key in SCORES}
    for result, reason in reasons.items():
        assert (results[result].notna() == (results[reason] == "")).all(), result
    assert ((results["crisis_status"] == "unknown") == (results["crisis_reason"] != "")).all()
