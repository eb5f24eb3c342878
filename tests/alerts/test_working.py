import re

import pytest

from tests.ratings.test_pages import names, words
from tests.support.builders import TROUBLED, filing


@pytest.fixture
def ids(world):
    worse = {"equity": 20, "long_term_liabilities": 700}
    world.upload([filing("A", base=TROUBLED), filing("B", base=TROUBLED, **worse), filing("C")])
    return {alert["company"]: alert["id"] for alert in world.listed("alerts/")}


def unread(world, role="owner"):
    counted = re.search(r'class="count"[^>]*>(\d+)', world.page("companies/", role))
    return int(counted[1]) if counted else 0


def test_the_riskiest_comes_first_and_a_resolved_alert_leaves_the_work_lists(world, ids):
    assert names(world.page("alerts/", view="todo")) == ["B", "A"]
    assert names(world.page()) == ["B", "A", "B", "A", "C"]
    world.post("alerts/work/", {"alert": ids["B"], "action": "resolve", "text": "Loan agreed"})
    assert names(world.page("alerts/", view="todo")) == ["A"]
    assert names(world.page()) == ["A", "B", "A", "C"]
    assert world.alerts(state="resolved") == [("B", "2024Q4", "pre_crisis")]
    assert "Resolved Loan agreed" in words(world.page(f"alerts/{ids['B']}/", "viewer"))


def test_a_step_in_bulk_says_which_alerts_it_left(world, ids):
    world.post("alerts/work/", {"alert": ids["A"], "action": "resolve"})
    step = {"alert": list(ids.values()), "action": "acknowledge", "text": "<i>Seen</i>"}
    assert "Changed: 1 of 2." in world.post("alerts/work/", step, "analyst")
    assert {a["company"]: a["state"] for a in world.listed("alerts/")} == {
        "A": "resolved",
        "B": "acknowledged",
    }
    last = world.call("get", f"alerts/{ids['A']}/")["events"][-1]
    assert (last["action"], last["author"], last["text"]) == (
        "comment",
        "analyst@acme.example",
        "<i>Seen</i>",
    )
    assert "<i>Seen" not in world.page(f"alerts/{ids['A']}/")


def test_an_alert_goes_only_to_someone_who_can_work_on_it(world, rival, ids):
    accountant = world.confine("analyst", "A")
    step = {"alerts": list(ids.values()), "action": "assign"}
    for outsider in ("viewer@acme.example", "analyst@rival.example"):
        world.call("post", "alerts/actions/", step | {"assignee": outsider}, 400)
    answer = world.call(
        "post", "alerts/actions/", step | {"assignee": f"{accountant}@acme.example"}
    )
    assert answer == {"changed": [ids["A"]]}
    assert names(world.page("alerts/", accountant, view="mine")) == ["A"]
    assert names(world.page("alerts/", view="mine")) == []
    world.call("post", "alerts/actions/", step | {"assignee": None})
    assert [a["assignee"] for a in world.listed("alerts/")] == [None, None]


def test_another_tenants_alerts_cannot_be_worked_on(world, rival, ids):
    rival.call("post", "alerts/actions/", {"alerts": [ids["A"]], "action": "resolve"}, 400)
    assert "Changed: 0 of 1" in rival.post("alerts/work/", {"alert": ids["A"], "action": "resolve"})
    assert world.alerts(state="resolved") == []


def test_each_member_has_their_own_unread_count(world, ids):
    world.page(f"alerts/{ids['A']}/")
    assert (unread(world), unread(world, "viewer")) == (1, 2)
    world.post("alerts/read/", {}, "viewer")
    assert (unread(world), unread(world, "viewer")) == (1, 0)
    world.upload([filing("A")])
    world.upload([filing("A", base=TROUBLED)])
    assert (unread(world), unread(world, "viewer")) == (2, 1)


def test_a_companys_past_is_not_unread(world):
    world.upload(
        [filing(period="2020", base=TROUBLED), filing(period="2021"), filing(period="2022")]
    )
    assert (len(world.alerts()), unread(world)) == (2, 0)


@pytest.mark.parametrize(
    ("step", "cause"),
    [({"action": "comment"}, "Write the comment first."), ({"action": "x"}, "valid choice")],
)
def test_a_step_that_makes_no_sense_is_refused(world, ids, step, cause):
    assert cause in world.post("alerts/work/", step | {"alert": ids["A"]})
