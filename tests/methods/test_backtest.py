from dataclasses import replace
from math import nan

import pandas as pd
import pytest

from companies.statements.periods import parse_period, period_code
from diagnostics.methods.backtest.cases import LeftOut, derived_cases, given_cases
from diagnostics.methods.backtest.engine import backtest
from diagnostics.methods.backtest.report import Backtest
from diagnostics.methods.diagnosis import diagnose
from diagnostics.methods.methodology import Methodology
from diagnostics.methods.mistakes import MistakeError
from diagnostics.methods.risk.model import default_model
from diagnostics.methods.settings.documents import from_plain, to_plain
from tests.support.builders import TROUBLED, filing, passing, read, varied


def frame(column, **companies):
    rows = [
        (company, parse_period(str(period)), value)
        for company, values in companies.items()
        for period, value in values.items()
    ]
    return pd.DataFrame(rows, columns=["company", "period", column])


def filed(**companies):
    return frame("equity_ratio", **{c: dict.fromkeys(years, 1) for c, years in companies.items()})


def outcomes(**companies):
    return frame("distressed", **companies).astype({"distressed": bool})


def listed(cases):
    return [
        (company, period_code(period), distressed, period_code(seen))
        for company, period, distressed, seen in cases.frame.itertuples(index=False)
    ]


def judged(rows, known, model=None):
    results = diagnose(read(rows).statements, Methodology()).results
    report = backtest(results, given_cases(results, known), model or default_model())
    return report, {method.key: method for method in report.methods}


def test_an_outcome_is_forecast_by_the_latest_filing_before_it_within_the_horizon():
    cases = given_cases(
        filed(A=[2013, 2014, 2015, 2016], B=[2013], C=["2013Q3"], D=[2015]),
        outcomes(A={2015: 1}, B={2015: 0}, C={2015: 1}, D={2015: 1}, E={2015: 0}),
    )
    assert listed(cases) == [("A", "2014Q4", True, "2015Q4"), ("B", "2013Q4", False, "2015Q4")]
    assert cases.left_out == LeftOut(no_earlier_filing=3)


def test_a_filing_is_one_case_and_none_if_its_company_was_already_in_distress():
    cases = given_cases(
        filed(A=[2013], B=[2013, 2014, 2015], C=[2013]),
        outcomes(
            A={2014: 0, "2015Q2": 1, 2015: 1}, B={2014: 1, 2015: 0, 2016: 1}, C={2014: 0, 2015: 0}
        ),
    )
    assert listed(cases) == [
        ("A", "2013Q4", True, "2015Q2"),
        ("B", "2013Q4", True, "2014Q4"),
        ("B", "2015Q4", True, "2016Q4"),
        ("C", "2013Q4", False, "2015Q4"),
    ]
    assert cases.left_out == LeftOut(already_distressed=1, same_filing=3)


def test_derived_outcomes_leave_out_what_cannot_be_known():
    cases = derived_cases(
        frame(
            "equity_ratio",
            fails={2020: 0.3, 2021: 0.2, 2022: 0.1, 2023: -0.1},
            recovers={2020: 0.1, 2021: -0.1, 2022: 0.2},
            vanishes={2020: 0.5, 2021: 0.5},
            interim={"2020Q2": 0.5, 2022: 0.5},
            silent={2020: 0.5, 2022: nan, 2023: 0.5},
            fails_just_after={"2020Q3": 0.5, 2022: -0.5},
        )
    )
    assert listed(cases) == [
        ("fails", "2020Q4", False, "2022Q4"),
        ("fails", "2021Q4", True, "2023Q4"),
        ("interim", "2020Q2", False, "2022Q4"),
        ("recovers", "2020Q4", True, "2021Q4"),
    ]
    assert cases.left_out == LeftOut(already_distressed=3, censored=8, unknown_equity=1)


def test_a_stand_in_is_not_a_later_filing():
    filings = frame("equity_ratio", A={2020: 0.5, 2021: 0.5}).assign(stands_in=[False, True])
    assert listed(derived_cases(filings, horizon=4)) == []


def test_the_figures_of_a_method_by_hand():
    passed = {"A": 1, "B": 3, "C": 5, "D": 3, "E": 4, "F": 6, "G": 6}
    rows = [passing(company, "2020", count) for company, count in passed.items()]
    rows.append(passing("H", "2020", 0, assessed=3))
    known = outcomes(**{company: {2021: company in "ABCH"} for company in "ABCDEFGH"})
    report, methods = judged(rows, known)
    crisis = methods["crisis_test"]
    assert (report.cases, report.events, crisis.cases, crisis.events) == (8, 4, 7, 3)
    assert crisis.auc.value == pytest.approx((4 + 3.5 + 2) / 12)
    assert (crisis.caught, crisis.false_alarms, crisis.precision) == (2 / 3, 1 / 4, 2 / 3)
    assert (methods["beaver"].cases, methods["beaver"].auc, methods["beaver"].caught) == (
        *(0, None, None),
    )
    assert from_plain(to_plain(report), Backtest) == report


def test_lead_time_runs_from_the_start_of_the_warning_that_still_stood():
    history = {
        "broken": {2017: 1, 2018: 6, 2019: 1, 2020: 1},
        "gap": {2016: 1, 2020: 1},
        "lifted": {2019: 1, 2020: 6},
        "long": {2016: 1, 2017: 1, 2018: 1, 2019: 1, 2020: 1},
        "sound": {2018: 1, 2019: 1, 2020: 1},
    }
    rows = [passing(c, str(year), n) for c, years in history.items() for year, n in years.items()]

    def lead(*failing):
        known = outcomes(sound={2021: 0}, **{company: {2021: 1} for company in failing})
        return judged(rows, known)[1]["crisis_test"].lead_months

    assert [lead(company) for company in ("broken", "gap", "lifted", "long")] == [24, 12, None, 60]
    assert lead("broken", "gap", "lifted", "long") == 24


def test_methods_are_compared_on_the_cases_that_they_share():
    rows = [filing("A", base=TROUBLED), filing("B"), filing("C", equity=590)]
    rows.append(filing("D", equity=700, retained_earnings="n/a"))
    report, methods = judged(rows, outcomes(A={2025: 1}, B={2025: 0}, C={2025: 0}, D={2025: 1}))
    assert "beaver" not in report.common_methods
    assert (report.common_cases, report.common_events) == (3, 1)
    equity, duel = methods["equity_ratio"], methods["altman_z2"].against_risk
    assert (equity.auc.value, equity.common_auc.value) == (0.5, 1)
    assert (duel.cases, duel.events, duel.auc, duel.risk_auc, duel.lead.value) == (3, 1, 1, 1, 0)


def test_every_method_points_the_same_way():
    earlier = [filing(company, "2023", depreciation=50) for company in "ABCDEF"]
    losses = {"operating_profit": -50, "profit_before_tax": -80, "depreciation": 50}
    weak = TROUBLED | losses | {"revenue": 900, "short_term_liabilities": 600, "inventories": 300}
    strong = {"revenue": 2200, "net_profit": 400, "cash": 250, "depreciation": 50}
    peers = [row | {"depreciation": 50} for row in varied(12)]
    rows = [*earlier, filing("A", base=weak), filing("B", **strong), *peers]
    _report, methods = judged(rows, outcomes(A={2025: 1}, B={2025: 0}))
    assert len(methods) == 12
    assert {key: method.auc.value for key, method in methods.items()} == dict.fromkeys(methods, 1)


def test_filings_from_the_outcomes_period_on_change_nothing():
    before = [*varied(12, "2021"), *varied(12, "2022", seed=1)]
    known = outcomes(**{f"C{n:02}": {2023: n % 2} for n in range(12)})
    after = [*varied(12, "2023", seed=2), *varied(12, "2024", seed=3)]
    assert judged([*before, *after], known)[0] == judged(before, known)[0]


def test_cases_from_the_periods_of_the_models_training_are_counted():
    rows, known = [filing("A", "2013"), filing("B", "2014")], outcomes(A={2015: 1}, B={2015: 0})
    assert judged(rows, known)[0].training_overlap == 1
    assert judged(rows, known, replace(default_model(), evidence=None))[0].training_overlap == 0


@pytest.mark.parametrize(
    ("known", "complaint"),
    [({2024: 1}, "must be later"), ({2025: 1}, "1 of 1"), ({2025: 0}, "0 of 1")],
)
def test_a_test_that_can_show_nothing_says_why(known, complaint):
    with pytest.raises(MistakeError, match=complaint):
        judged([filing()], outcomes(A=known))
