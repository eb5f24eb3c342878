from math import nan

import pytest

from diagnostics.methods.indicators.bases import Span, Trailing
from tests.support.builders import filing, read

HISTORY = [
    # Period, assets, revenue to date, depreciation to date.
    ("2023Q2", 100, 40, ""),
    ("2023Q4", 200, 100, 12),
    ("2024Q1", 220, 30, ""),
    ("2024Q2", 300, 70, ""),
    ("2024Q4", 400, 170, 20),
    ("2026Q3", 500, 90, ""),
]


@pytest.fixture(scope="module")
def statements():
    rows = [
        filing(company, period, {"1600": assets, "2110": revenue, "depreciation": depreciation})
        for company in "AB"
        for period, assets, revenue, depreciation in HISTORY
    ]
    return read(rows).statements


def average_assets(basis, flow):
    return basis.average(lambda at: at.amount("total_assets"), flow).tolist()


def test_span(statements):
    span = Span(statements)
    assert span.amount("revenue").tolist() == [80, 120, 120, 160, 200, 120] * 2
    assert average_assets(span, "revenue") == [100, 150, 210, 260, 350, 500] * 2


def test_a_years_depreciation_does_not_land_in_its_last_span(statements):
    span = Span(statements)
    assert span.amount("depreciation")[:6] == pytest.approx(
        [nan, 12, nan, nan, 20, nan], nan_ok=True
    )
    assert average_assets(span, "depreciation")[4] == 300


def test_trailing(statements):
    trailing = Trailing(statements)
    # Only 2024Q2 has its twelve months in the filings: 70 + 100 − 40.
    assert trailing.amount("revenue").tolist() == [80, 100, 120, 130, 170, 120] * 2
    assert average_assets(trailing, "revenue") == [100, 200, 210, 200, 300, 500] * 2
