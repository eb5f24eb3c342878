from dataclasses import replace
from itertools import permutations

import pytest

from diagnostics.methods.crisis.checks import CrisisRules
from diagnostics.methods.methodology import Methodology
from tests.ratings.test_pages import names, words
from tests.support.builders import TROUBLED, filing, passing, steel_history
from tests.support.world import World

SUNK = TROUBLED | {"equity": -50, "long_term_liabilities": 770, "retained_earnings": -200}


def reasons(world):
    listed = world.listed("alerts/", withdrawn="true")
    return {(a["period"], a["kind"]): a["withdrawal_reason"] for a in listed}


def test_the_published_history_raises_its_four_crises_when_each_became_known(world):
    rows = [passing(r["company"], r["period"], int(r["passed"])) for r in steel_history()]
    world.upload([row for row in rows if row["period"] >= "2014"])
    world.upload(rows)
    assert [alert[:2] for alert in world.alerts(kind="crisis")] == [
        ("Asha", "2013Q3"),
        ("Asha", "2017Q2"),
        ("ChMK", "2013Q3"),
        ("ChMK", "2017Q3"),
    ]
    assert world.alerts(company="MMK") == [
        ("MMK", "2014Q1", "pre_crisis"),
        ("MMK", "2014Q2", "recovered"),
    ]


def test_a_correction_withdraws_an_alert_and_another_brings_it_back(world):
    world.upload([filing(base=TROUBLED)])
    (raised,) = world.listed("alerts/")
    assert raised["failed_checks"] == [
        "cash_ratio",
        "equity_ratio",
        "roe",
        "free_cash_flow_to_assets",
    ]
    world.call("post", "alerts/actions/", {"alerts": [raised["id"]], "action": "resolve"})
    world.upload([filing()])
    assert world.alerts() == []
    assert reasons(world) == {("2024Q4", "pre_crisis"): "filing_corrected"}
    assert "The filing was corrected or replaced." in world.page("alerts/", view="withdrawn")
    world.upload([filing(base=TROUBLED, net_profit=5)])
    (restored,) = world.listed("alerts/")
    assert (restored["id"], restored["crisis_passed"]) == (raised["id"], 3)
    assert (restored["state"], restored["withdrawal_reason"]) == ("open", "")
    events = world.call("get", f"alerts/{raised['id']}/")["events"]
    assert [event["action"] for event in events] == ["resolve", "withdraw", "reinstate"]


def test_the_standing_alerts_do_not_depend_on_the_order_of_uploads(db):
    years = [
        passing("A", "2021", 1),
        passing("A", "2022", 1, industry="10.51"),
        passing("A", "2023", 6),
    ]
    for number, order in enumerate(permutations(years)):
        world = World(f"order-{number}")
        for row in order:
            world.upload([row])
        listed = [(a["period"], a["kind"], a["ongoing"]) for a in world.listed("alerts/")]
        assert listed == [
            ("2023Q4", "recovered", True),
            ("2022Q4", "crisis", False),
            ("2021Q4", "pre_crisis", False),
        ]


def test_a_late_filing_turns_a_warning_into_a_crisis(world):
    world.upload([filing(base=TROUBLED)])
    world.upload([filing(period="2023", base=TROUBLED)])
    assert world.alerts() == [("A", "2023Q4", "pre_crisis"), ("A", "2024Q4", "crisis")]
    assert reasons(world) == {("2024Q4", "pre_crisis"): "earlier_filing"}


@pytest.mark.parametrize("was_filed_before", [False, True])
def test_an_undone_import_withdraws_its_alerts(world, was_filed_before):
    if was_filed_before:
        world.upload([filing()])
    world.call("post", f"imports/{world.upload([filing(base=TROUBLED)]).pk}/undo/")
    assert reasons(world) == {("2024Q4", "pre_crisis"): "import_undone"}
    (alert,) = world.listed("alerts/", withdrawn="true")
    assert "The import behind it was undone." in world.page(f"alerts/{alert['id']}/")


def test_a_milder_methodology_withdraws_an_alert(world):
    world.upload([filing(base=TROUBLED)])
    world.adopt(replace(Methodology(), crisis=CrisisRules(flagged_share=0.2)))
    assert reasons(world) == {("2024Q4", "pre_crisis"): "methodology_changed"}


def test_a_peer_has_no_alerts(world):
    world.upload([filing(base=TROUBLED)])
    world.call("patch", f"companies/{world.company('A').pk}/", {"monitored": False})
    assert reasons(world) == {("2024Q4", "pre_crisis"): "not_monitored"}


def test_a_collapse_raises_three_critical_alerts(world):
    world.upload([filing(period="2023"), filing(base=SUNK)])
    alerts = {a["kind"]: a for a in world.listed("alerts/")}
    assert {kind: a["severity"] for kind, a in alerts.items()} == dict.fromkeys(
        ["pre_crisis", "negative_equity", "risk_rise"], "critical"
    )
    assert alerts["negative_equity"]["value"] == -50
    for kind, said in [
        ("negative_equity", "Liabilities exceed assets Equity: −50 thousand"),
        ("risk_rise", "The risk score has risen by"),
        ("pre_crisis", "Too little of the business is financed by its owners."),
    ]:
        assert said in words(world.page(f"alerts/{alerts[kind]['id']}/", "viewer"))


def test_severity_follows_the_latest_filing_only_while_the_alert_holds(world):
    mild = filing(
        period="2022", cash=1, short_term_investments=0, operating_cash_flow=0, inventory_turnover=1
    )
    world.upload([mild, mild | {"period": "2023"}])
    assert [a["severity"] for a in world.listed("alerts/")] == ["low", "low"]
    world.upload([filing(base=SUNK)])
    graded = {a["kind"]: a["severity"] for a in world.listed("alerts/")}
    assert (graded["pre_crisis"], graded["crisis"]) == ("low", "critical")


def test_the_company_page_lists_its_episodes(world):
    passed = {"2020Q1": 3, "2020Q2": 1, "2020Q3": 2, "2020Q4": 5}
    world.upload([passing("A", period, count) for period, count in passed.items()])
    episode = "Crisis 2020 Q1 3 filings 9 months 1 of 6 checks pass 2020 Q2 2020 Q4"
    assert episode in words(world.company_page("A"))


def test_undoing_a_partial_file_keeps_what_the_whole_one_repeated(world):
    partial = world.upload([filing(base=TROUBLED), filing("C", base=TROUBLED)])
    whole = world.upload([filing("B"), filing(base=TROUBLED)])
    world.call("post", f"imports/{partial.pk}/undo/")
    assert world.alerts() == [("A", "2024Q4", "pre_crisis")]
    assert "row 3" in world.company_page("A", "filings/2024Q4/")
    world.call("post", f"imports/{whole.pk}/undo/")
    assert world.listed("rankings/") == []


def test_an_almost_empty_filing_does_not_hide_the_worst_company(world):
    world.upload([filing("A", base=TROUBLED), filing("B", base=SUNK)])
    world.call("patch", "periods/2025Q4/", {"due_date": "2026-01-15"})
    world.upload([filing("B", "2025", {"wages_paid": 10})])
    assert names(world.page())[:2] == ["B", "A"]
    graded = {a["kind"]: a["severity"] for a in world.listed("alerts/", company="B")}
    assert graded == dict.fromkeys(["overdue", "pre_crisis", "negative_equity"], "critical")


def test_the_worst_grade_tops_the_portfolio_even_with_no_alert(world):
    totals = {"total_assets": 1000, "equity": 10, "revenue": 900, "net_profit": -400}
    world.upload([filing(base=totals)])
    assert world.alerts() == []
    assert "No alert, but its risk score is in the worst grade." in world.page()
