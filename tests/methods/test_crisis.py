import pytest

from companies.statements.periods import period_code
from tests.support.builders import HEALTHY, filing, passing, rate, steel_history


def history(*filings):
    """From (period, checks passed) or (period, passed, assessed)."""
    results = rate([passing("A", *each) for each in filings])
    return results["crisis_status"].tolist(), results["alert"].tolist()


@pytest.fixture(scope="module")
def steel():
    return rate([passing(r["company"], r["period"], int(r["passed"])) for r in steel_history()])


def test_the_published_table(steel):
    published = steel_history()
    assert len(published) == 80
    for row in published:
        ours = steel.loc[row["company"], row["period"]]
        assert round(ours["crisis_length"], 2) == float(row["length"])
        assert (ours["crisis_status"] != "normal") == (row["flagged"] == "1")


def test_the_published_crises(steel):
    crises = steel[steel["crisis_status"] == "crisis"].reset_index()
    ends = crises.groupby(["company", "episode_start"])["period"].max()
    assert [(company, period_code(int(start)), end) for (company, start), end in ends.items()] == [
        ("Asha", "2013Q1", "2014Q1"),
        ("Asha", "2016Q4", "2017Q4"),
        ("ChMK", "2013Q1", "2014Q1"),
        ("ChMK", "2017Q1", "2017Q3"),
    ]


def test_only_cash_and_equity_pass_at_their_thresholds():
    at_thresholds = {
        "cash_ratio": 0.2,
        "equity_ratio": 0.5,
        "roe": 0,
        "inventory_turnover": 5.32,
        "value_added_to_assets": 0.12,
        "free_cash_flow_to_assets": 0.04,
    }
    failed = rate([filing(base=at_thresholds)]).iloc[0]["failed_checks"]
    assert failed.split() == list(at_thresholds)[2:]


def test_a_threshold_is_not_missed_by_a_binary_fraction():
    assert 0.6 / 3 < 0.2
    row = rate([filing(base={"cash": 0.6, "short_term_liabilities": 3})]).iloc[0]
    assert row["crisis_passed"] == 1


def test_the_checks_use_the_span_while_the_columns_use_twelve_months():
    balance = {"equity": 100}
    rows = [
        filing(period="2024Q3", base=balance, net_profit=50),
        filing(period="2024Q4", base=balance, net_profit=40),
    ]
    last = rate(rows).iloc[-1]
    assert (last["roe"], last["failed_checks"]) == (0.4, "roe")


@pytest.mark.parametrize(
    ("passed", "assessed", "status"),
    [
        (3, 3, "unknown"),
        (2, 4, "pre_crisis"),
        (3, 4, "normal"),
        (2, 5, "pre_crisis"),
        (3, 5, "normal"),
    ],
)
def test_status_with_some_checks_unknown(passed, assessed, status):
    assert history(("2024", passed, assessed))[0] == [status]


def test_three_quarters_make_a_crisis():
    statuses, alerts = history(
        ("2024Q1", 3), ("2024Q2", 3), ("2024Q3", 1), ("2024Q4", 0), ("2025Q1", 4)
    )
    assert statuses == ["pre_crisis", "pre_crisis", "crisis", "crisis", "normal"]
    assert alerts == ["pre_crisis", "", "crisis", "", "recovered"]


@pytest.mark.parametrize("second", ["2024", "2024Q2"])
def test_two_filings_six_months_or_more_apart_make_a_crisis(second):
    assert history(("2023", 2), (second, 2))[0] == ["pre_crisis", "crisis"]


@pytest.mark.parametrize("first", ["2022", "2023Q3"])
def test_a_gap_breaks_the_run_and_raises_nothing(first):
    assert history((first, 2), ("2024", 2)) == (["pre_crisis"] * 2, ["pre_crisis", ""])


def test_unknown_breaks_the_run_but_not_the_recovery():
    statuses, alerts = history(
        ("2021", 2), ("2022", 1, 2), ("2023", 2), ("2024", 1, 2), ("2025", 6)
    )
    assert statuses == ["pre_crisis", "unknown", "pre_crisis", "unknown", "normal"]
    assert alerts == ["pre_crisis", "", "pre_crisis", "", "recovered"]


def test_one_companys_run_does_not_reach_into_the_next():
    results = rate([passing("A", "2023", 1), passing("B", "2024", 1), filing("C", "2025", HEALTHY)])
    assert results["alert"].tolist() == ["pre_crisis", "pre_crisis", ""]
