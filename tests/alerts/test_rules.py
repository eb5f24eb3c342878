import pytest

from diagnostics.alerts.rules import save_rule
from tests.ratings.test_pages import words
from tests.support.builders import filing
from tests.support.world import run_jobs

COVENANT = {"indicator": "current_ratio", "comparison": "below", "threshold": 1.2, "periods": 2}


@pytest.fixture(autouse=True)
def _two_companies(world):
    ratios = {"2022": 1.5, "2023": 1.1, "2024": 1.1999}
    world.upload([filing(c, year, current_ratio=r) for c in "AB" for year, r in ratios.items()])


def test_a_rule_is_applied_to_the_history_of_all_companies_or_some(world):
    rule = world.call("post", "alert-rules/", COVENANT, 201)
    assert world.alerts() == [("A", "2024Q4", "rule"), ("B", "2024Q4", "rule")]
    said = "Current ratio under 1.2 for 2 filings in a row Value: 1.1999"
    assert said in words(world.page("alerts/"))

    narrowed = world.call("put", f"alert-rules/{rule['id']}/", COVENANT | {"companies": ["B"]})
    assert (narrowed["id"], narrowed["companies"]) == (rule["id"], ["B"])
    (gone,) = world.listed("alerts/", withdrawn="true")
    assert (gone["company"], gone["withdrawal_reason"]) == ("A", "rule_changed")
    assert "In breach now: 1" in world.page("alerts/rules/")


def test_a_new_condition_leaves_the_old_alerts_their_meaning(world):
    rule = world.call("post", "alert-rules/", COVENANT, 201)
    changed = world.call("put", f"alert-rules/{rule['id']}/", COVENANT | {"threshold": 1.3})
    assert {a["rule"] for a in world.listed("alerts/")} == {changed["id"]}
    assert "Current ratio under 1.2 " in words(world.page("alerts/", view="withdrawn"))
    world.call("delete", f"alert-rules/{changed['id']}/", status=204)
    assert world.alerts() == world.listed("alert-rules/") == []


def test_two_rules_each_raise_their_own_alert(world):
    for threshold in (1.2, 1.3):
        world.call("post", "alert-rules/", COVENANT | {"threshold": threshold}, 201)
    assert world.alerts(company="A") == [("A", "2024Q4", "rule")] * 2


def test_a_percentage_is_typed_as_the_pages_show_it(world):
    typed = {"indicator": "net_margin", "comparison": "below", "threshold": "12,3", "periods": 1}
    world.post("alerts/rules/new/", typed | {"name": "<b>Margin</b>"}, language="ru")
    run_jobs()
    (rule,) = world.listed("alert-rules/")
    assert rule["threshold"] == 0.123
    # 220 / 1,800 is 12.2%.
    assert world.alerts(company="A") == [("A", "2022Q4", "rule")]
    assert 'value="12,3"' in world.page(f"alerts/rules/{rule['id']}/", language="ru")
    assert "<b>Margin" not in world.page("alerts/") + world.page("alerts/rules/") + world.page()


@pytest.mark.parametrize(
    ("mistake", "cause"),
    [
        ({"indicator": "overall"}, "No indicator or score"),
        ({"threshold": "nan"}, "number"),
        ({"periods": 0}, "greater than or equal to 1"),
        ({"companies": ["Z"]}, "No company has the identifier Z"),
        ({}, "such a rule already"),
    ],
)
def test_a_bad_rule_is_refused(world, mistake, cause):
    world.call("post", "alert-rules/", COVENANT, 201)
    assert cause in str(world.call("post", "alert-rules/", COVENANT | mistake, 400))


def test_a_rule_that_is_replaced_in_mid_request_is_a_conflict(world, monkeypatch):
    rule = world.call("post", "alert-rules/", COVENANT, 201)

    def overtaken(old, by, **fields):
        save_rule(old, "a colleague", **fields | {"threshold": 1.3})
        return save_rule(old, by, **fields)

    monkeypatch.setattr("diagnostics.alerts.api.rules.save_rule", overtaken)
    refusal = world.call("put", f"alert-rules/{rule['id']}/", COVENANT | {"threshold": 1.4}, 409)
    assert refusal == {"detail": "Someone else has just changed this rule."}
    assert 1.4 not in [kept["threshold"] for kept in world.listed("alert-rules/")]
