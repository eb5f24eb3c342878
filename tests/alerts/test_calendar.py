import pytest

from companies.jobs.periodic import tick
from tests.ratings.test_pages import words
from tests.support.builders import filing
from tests.support.smtp import text_of
from tests.support.world import World


@pytest.fixture
def world(db, clock):
    """A, B and C file each quarter, Y once a year, and P is a peer. 2025Q1 is due on 30 April."""
    clock("2025-03-01 09:00")
    world = World("acme")
    world.upload([filing(c, p, name=f"Firm {c}") for c in "ABC" for p in ("2024Q3", "2024")])
    world.upload([filing("Y")])
    world.upload([filing("P", "2024Q3")], monitored=False)
    world.call("patch", "schedule/", {"first_period": "2025Q1"})
    return world


def states(world, period="2025Q1"):
    return {row["company"]: row["state"] for row in world.listed(f"periods/{period}/receipts/")}


def withdrawn(world):
    return {a["company"]: a["withdrawal_reason"] for a in world.listed("alerts/", withdrawn="true")}


def test_a_filing_is_overdue_from_the_day_after_and_until_it_comes(world, clock):
    clock("2025-04-30 23:00")
    world.upload([filing("A", "2025Q1")])
    tick()
    assert states(world) == {"A": "received", "B": "awaited", "C": "awaited", "Y": "not_expected"}
    assert world.alerts(kind="overdue") == []

    clock("2025-05-01 00:01")
    tick()
    assert world.alerts(kind="overdue") == [("B", "2025Q1", "overdue"), ("C", "2025Q1", "overdue")]
    assert "Who has not filed Calendar Firm B due on 30 April 2025" in words(world.page())

    clock("2025-05-03 12:00")
    late = world.upload([filing("B", "2025Q1"), filing("A", "2025Q1", cash=121)])
    assert states(world) == {"A": "received", "B": "late", "C": "missing", "Y": "not_expected"}
    assert withdrawn(world) == {"B": "filing_received"}
    page = words(world.page("calendar/"))
    assert "Missing 1 Awaited 0 Received late 1 Received 1" in page
    assert "Firm B 3 d late" in page

    world.call("post", f"imports/{late.pk}/undo/")
    assert len(world.alerts(kind="overdue")) == 2


def test_a_later_date_or_another_cadence_withdraws_the_alert(world, clock):
    clock("2025-05-02 09:00")
    tick()
    world.call("patch", f"companies/{world.company('A').pk}/", {"cadence": "yearly"})
    world.call("patch", f"companies/{world.company('B').pk}/", {"monitored": False})
    assert withdrawn(world) == {"A": "not_due", "B": "not_monitored"}
    world.post("calendar/2025Q1/", {"due_date": "2025-05-01"})
    assert [a["due_date"] for a in world.listed("alerts/", kind="overdue")] == ["2025-05-01"]
    world.post("calendar/2025Q1/", {"due_date": "2025-05-20"})
    assert world.alerts(kind="overdue") == []
    assert "before their period ends" in world.post("calendar/2025Q1/", {"due_date": "2025-03-01"})


def test_those_who_can_file_are_reminded_once_and_of_their_own_companies(world, clock, smtp):
    of_a, of_b = world.confine("analyst", "A"), world.confine("analyst", "B")
    world.upload([filing("A", "2025Q1")])
    sent = []
    for day in (24, 25, 26):
        clock(f"2025-04-{day} 09:00")
        tick()
        sent.append(sum("awaited" in letter["Subject"] for letter in smtp.letters))
    assert sent == [0, 3, 3]
    assert not any("awaited" in letter["Subject"] for letter in smtp.to(of_a) + smtp.to("viewer"))
    theirs = text_of(smtp.to(of_b)[-1])
    assert "are due on 30 April 2025" in theirs
    assert ("Firm B" in theirs, "Firm C" in theirs) == (True, False)
    assert "Reminders sent: 3" in world.post("calendar/2025Q1/", {"remind": ""})
    assert "Reminders sent: 0" in world.post("calendar/2025Q1/", {"remind": ""})


def test_a_closed_period_takes_no_change_until_it_is_reopened(world):
    earlier = world.upload([filing("A", cash=121)])
    assert world.call("patch", "periods/2024Q4/", {"closed": True})["closed"]
    rows = [filing("A", cash=122), filing("N"), filing("B", name="Firm B"), filing("A", "2025Q1")]
    upload = world.upload(rows)
    assert (upload.added, upload.changed, upload.skipped) == (1, 0, 2)
    assert "The period is closed" in world.page(f"imports/{upload.pk}/")
    assert "is closed" in str(world.call("post", f"imports/{earlier.pk}/undo/", status=409))
    world.post("calendar/2024Q4/", {"reopen": ""})
    upload = world.upload(rows)
    assert (upload.added, upload.changed, upload.skipped) == (1, 1, 0)
