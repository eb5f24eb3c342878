import numpy as np
import pytest

from companies.statements.periods import period_code
from diagnostics.methods.alert_conditions import Watch, find_alerts
from diagnostics.methods.crisis.episodes import episodes_of
from diagnostics.methods.diagnosis import Histories
from diagnostics.methods.methodology import Methodology
from tests.support.builders import filing, passing, read, steel_history

_ = None


def histories(rows):
    return Histories(read(rows).statements, Methodology())


def years(key, *values, company="A"):
    """One filing a year from 2015. None leaves the value unknown, and "gap" the year unfiled."""
    return [
        filing(company, str(2015 + n), {"roa": 1, key: "" if value is None else value})
        for n, value in enumerate(values)
        if value != "gap"
    ]


def found(history, kind, *watches):
    """The year of each alert, with a star if it still holds."""
    alerts = find_alerts(history, watches).query("kind == @kind").sort_values("row")
    return " ".join(
        period_code(history.timeline.periods[row])[:4] + "*" * is_ongoing
        for row, is_ongoing in zip(alerts["row"], alerts["is_ongoing"], strict=True)
    )


@pytest.mark.parametrize(
    ("ratios", "expected"),
    [
        ((1.0, 1.0, 1.0), "2016*"),
        ((1.0, 1.5, 1.0), ""),
        ((1.2, 1.2), ""),
        ((1.0, 1.0, 1.5, 1.0, 1.1), "2016 2019*"),
        ((1.0, "gap", 1.0), ""),
        ((1.0, _, 1.0), ""),
        ((1.0, 1.0, _, 1.0, 1.0), "2016*"),
        ((1.0, 1.0, _), "2016*"),
        ((1.0, 1.0, 1.2), "2016"),
    ],
)
def test_current_ratio_under_1_2_for_two_filings(ratios, expected):
    rule = Watch(7, "current_ratio", 1.2, periods=2)
    assert found(histories(years("current_ratio", *ratios)), "rule", rule) == expected


def test_a_run_never_passes_from_one_company_to_the_next():
    rows = years("debt_ratio", 0.9) + years("debt_ratio", "gap", 0.9, 0.8, 0.7, company="B")
    ceiling = Watch(1, "debt_ratio", 0.7, is_ceiling=True, periods=2)
    assert found(histories(rows), "rule", ceiling) == "2017"


@pytest.mark.parametrize(
    ("ratios", "expected"),
    [
        ((0.2, 0.0, -0.1, -0.3), "2017*"),
        ((-0.1, 0.1, -0.1), "2015 2017*"),
        ((-0.1, _, -0.1, 0.2), "2015"),
        ((_, 0.3), ""),
    ],
)
def test_equity_turns_negative(ratios, expected):
    assert found(histories(years("equity_ratio", *ratios)), "negative_equity") == expected


@pytest.mark.parametrize(
    ("step", "scores", "expected"),
    [
        (4, (40, 49.9, 59.9, 60), "2017"),
        (4, (40, 50, 60), "2016 2017*"),
        (4, (40, np.nan, 60), ""),
        (4, (5, 30), ""),
        (1, (40, 44, 48, 52, 56, 60), "2015*"),
        (1, (40, 42, 44, 46, 48, 50, 52), ""),
    ],
)
def test_a_rise_of_ten_points_within_a_year_into_the_worse_grades(step, scores, expected):
    first = 2015 * 4 + step - 1
    history = histories([filing(period=period_code(first + step * n)) for n in range(len(scores))])
    history.own_results["risk_score"] = np.array(scores, dtype=float)
    history.own_results["risk_grade"] = np.where(np.array(scores) < 40, 2, 3)
    assert found(history, "risk_rise") == expected
    history.own_results["risk_missing"] = np.array(["roa" * n for n in range(len(scores))])
    assert found(history, "risk_rise") == ""


def test_a_warning_holds_until_the_next_alert_and_a_recovery_for_one_filing():
    def story(*passed):
        history = histories([passing("A", str(2015 + n), *p) for n, p in enumerate(passed)])
        return [found(history, kind) for kind in ("pre_crisis", "crisis", "recovered")]

    assert story([1], [1], [1, 2]) == ["2015", "2016*", ""]
    assert story([1], [6]) == ["2015", "", "2016*"]
    assert story([1], [6], [6]) == ["2015", "", "2016"]


def described(rows):
    history = histories(rows)
    return [
        (
            *(p and period_code(p) for p in (e.first, e.worst_period, e.recovery)),
            e.filings,
            e.months,
            e.is_ongoing,
        )
        for e in episodes_of(history.crisis, history.timeline.periods.tolist())
    ]


def test_episodes_have_a_start_a_length_a_depth_and_a_recovery():
    passed = {"2020Q1": 3, "2020Q2": 1, "2020Q3": 1, "2020Q4": 5, "2021": 2, "2023": 3}
    assert described([passing("A", period, count) for period, count in passed.items()]) == [
        ("2020Q1", "2020Q2", "2020Q4", 3, 9, False),
        ("2021Q4", "2021Q4", None, 1, 0, False),
        ("2023Q4", "2023Q4", None, 1, 0, True),
    ]


def test_the_published_history_of_mmk_has_one_short_episode():
    rows = [
        passing("MMK", r["period"], int(r["passed"]))
        for r in steel_history()
        if r["company"] == "MMK"
    ]
    assert described(rows) == [("2014Q1", "2014Q1", "2014Q2", 1, 3, False)]
