import re

import pytest
from django.test import Client

from companies.jobs.periodic import tick
from companies.organisations.models import Membership
from tests.support.builders import HEALTHY, TROUBLED, filing, passing
from tests.support.smtp import text_of
from tests.support.world import World


@pytest.fixture
def world(db, clock):
    clock("2025-04-02 09:00")  # A Wednesday.
    return World("acme")


@pytest.fixture
def at(clock, caplog):
    """Does what the scheduler would at that moment of April 2025."""

    def run(moment):
        clock(f"2025-04-{moment}")
        tick()
        assert not [record for record in caplog.records if record.levelname == "ERROR"]

    return run


def choose(world, role, frequency, language=""):
    world.post("mail/", {"frequency": frequency, "language": language}, role)


def test_each_member_gets_one_letter_in_their_language(world, smtp, at):
    world.page(role="viewer", language="ru")
    world.upload([filing(base=TROUBLED, name="Forge <b>&\nBcc: x@example.org")])
    at("02 09:00:10")
    assert smtp.letters == []
    at("02 09:01")
    at("02 09:02")
    assert len(smtp.letters) == 3
    (english,), (russian,) = smtp.to("owner"), smtp.to("viewer")
    assert english["Subject"].strip() == "Acme: Pre-crisis · Forge <b>& Bcc: x@example.org, 2024 Q4"
    assert "2 of 6 checks pass. Failed: cash ratio" in text_of(english)
    assert f"/orgs/acme/alerts/{world.listed('alerts/')[0]['id']}/" in text_of(english)
    assert "Forge &lt;b&gt;&amp;" in text_of(english, "html")
    assert "Предкризис" in russian["Subject"]
    assert "Отписаться" in text_of(russian)


def test_ten_years_of_history_make_one_summary(world, smtp, at):
    for number, year in enumerate(range(2015, 2025)):
        world.upload([passing(f"C{n:02}", str(year), 1 if year % 2 == 0 else 6) for n in range(30)])
        at(f"02 09:{number // 6:02}:{number % 6}9")
    at("02 09:05")
    (letter,) = smtp.to("owner")
    assert letter["Subject"] == "Acme: 30 new alerts"
    # Each company was flagged in four earlier years, and recovered from each.
    assert "240 alerts about earlier periods" in text_of(letter)
    assert "And 10 more." in text_of(letter)


def test_nothing_is_sent_while_an_import_is_running_but_not_for_ever(world, smtp, at):
    world.upload([filing(base=TROUBLED)])
    world.upload([filing("B")], run=False)
    at("02 09:25")
    assert smtp.letters == []
    at("02 09:31")
    assert len(smtp.letters) == 3


def test_digests_come_in_the_morning_and_on_monday(world, smtp, at):
    choose(world, "analyst", "daily")
    choose(world, "viewer", "weekly")
    counts = []
    for company, moment in [
        ("A", "02 09:01"),
        ("B", "02 15:00"),
        ("", "03 07:59"),
        ("", "03 08:00"),
        ("", "04 08:00"),
        ("C", "04 09:00"),
        ("", "07 08:00"),
    ]:
        if company:
            world.upload([filing(company, base=TROUBLED)])
        at(moment)
        counts.append([len(smtp.to(role)) for role in ("owner", "analyst", "viewer")])
    assert counts == [[1, 0, 0], [2, 0, 0], [2, 0, 0], [2, 1, 0], [2, 1, 0], [3, 1, 0], [3, 2, 1]]
    assert smtp.to("analyst")[0]["Subject"] == "Acme: 2 new alerts"
    assert smtp.to("viewer")[0]["Subject"] == "Acme: 3 new alerts"


def test_a_withdrawal_is_told_only_to_those_who_heard_of_the_alert(world, smtp, at):
    choose(world, "analyst", "daily")
    world.upload([filing(base=TROUBLED)])
    at("02 09:01")
    world.upload([filing()])
    at("02 09:07")
    at("03 08:00")
    assert smtp.to("owner")[1]["Subject"] == "Acme: 1 alert is withdrawn"
    assert "The filing was corrected or replaced." in text_of(smtp.to("owner")[1])
    assert smtp.to("analyst") == []


def test_a_server_that_is_down_for_a_while_loses_nothing(world, smtp, at):
    smtp.stop()
    world.upload([filing(base=TROUBLED)])
    for moment in ("02 09:01", "02 09:02", "02 12:00", "03 12:00", "09 12:00"):
        at(moment)
    assert world.page("mail/").count("Will be tried again") == 3
    smtp.start()
    at("09 12:16")
    at("09 13:00")
    assert sorted(letter["To"] for letter in smtp.letters) == [
        f"{role}@acme.example" for role in ("analyst", "owner", "viewer")
    ]


def test_one_refused_address_holds_up_nobody_and_a_soft_refusal_is_tried_again(world, smtp, at):
    smtp.replies = {"viewer@acme.example": "550 No such user", "analyst@acme.example": "451 Later"}
    world.upload([filing(base=TROUBLED)])
    at("02 09:01")
    assert [letter["To"] for letter in smtp.letters] == ["owner@acme.example"]
    smtp.replies = {}
    at("02 09:30")
    assert (len(smtp.to("analyst")), len(smtp.to("viewer"))) == (1, 0)
    assert "No such user" in world.page("mail/")


def test_the_link_unsubscribes_without_signing_in_but_not_by_being_opened(world, smtp, at):
    world.upload([filing(base=TROUBLED)])
    at("02 09:01")
    letter = smtp.to("viewer")[0]
    path = re.search(r"/unsubscribe/\S+/", text_of(letter))[0]
    assert path in letter["List-Unsubscribe"]
    stranger = Client(enforce_csrf_checks=True)
    assert b"Stop all alerts" in stranger.get(path).content
    assert stranger.post(path.replace(":", "1:")).status_code == 404
    assert b"You are unsubscribed" in stranger.post(path).content
    world.upload([filing("B", base=TROUBLED)])
    at("02 09:07")
    assert (len(smtp.to("viewer")), len(smtp.to("owner"))) == (1, 2)


def test_a_confined_member_hears_only_of_their_own_company(world, smtp, at):
    world.upload([filing(c, "2023", name=f"Firm {c}") for c in "ABC"])
    of_a, of_c = world.confine("viewer", "A"), world.confine("viewer", "C")
    world.upload([filing(c, base=TROUBLED) for c in "AB"])
    at("02 09:01")
    (letter,) = smtp.to(of_a)
    assert "Firm A" in text_of(letter)
    assert "Firm B" not in text_of(letter) + text_of(letter, "html")
    assert smtp.to(of_c) == []


def test_a_waiting_letter_is_dropped_when_its_reader_loses_sight_of_it(world, smtp, at):
    smtp.stop()
    world.upload([filing(base=TROUBLED), filing("B")])
    widened = world.confine("viewer", "A")
    at("02 09:01")
    a, b = (str(world.company(identifier).pk) for identifier in "AB")
    with world.scope():
        Membership.objects.filter(reach=a).update(reach=f"{a} {b}")
        Membership.objects.filter(role="viewer", reach="").update(reach=b)
        Membership.objects.get(role="analyst").delete()
    smtp.start()
    at("02 10:00")
    assert (len(smtp.letters), len(smtp.to("owner")), len(smtp.to(widened))) == (2, 1, 1)


def test_a_new_member_is_not_sent_old_news(world, smtp, at):
    world.upload([filing(base=TROUBLED)])
    at("02 09:01")
    at("02 10:00")
    newcomer = world.confine("viewer", "A")
    world.upload([filing()])
    at("02 10:01")
    assert smtp.to(newcomer) == []


def test_an_assignee_is_told(world, smtp, at):
    world.upload([filing(base=TROUBLED)])
    step = {"action": "assign", "assignee": "analyst@acme.example", "text": "Call them"}
    world.post("alerts/work/", step | {"alert": world.listed("alerts/")[0]["id"]})
    at("02 09:00:01")
    (letter,) = smtp.letters
    assert (letter["To"], letter["Subject"]) == (
        "analyst@acme.example",
        "Acme: 1 alert is assigned to you",
    )
    assert "Assigned by owner@acme.example. Call them" in text_of(letter)


def test_with_no_server_letters_go_to_files_and_the_page_says_so(world, settings, tmp_path, at):
    settings.EMAIL_BACKEND = "django.core.mail.backends.filebased.EmailBackend"
    settings.EMAIL_FILE_PATH = str(tmp_path)
    assert "letters are written to files" in world.post("mail/test/", {})
    at("02 09:01")
    (file,) = tmp_path.iterdir()
    assert "Mail from Lakmus reaches you." in file.read_text()


def test_a_history_loaded_by_hand_makes_a_first_letter_and_one_summary(world, smtp, at):
    for minute, year in enumerate(range(2015, 2025)):
        at(f"02 09:{minute:02}:59")
        world.upload([passing("A", str(year), 1 if year % 2 else 6)])
    at("02 09:20")
    assert len(smtp.to("owner")) == 2


def test_a_relapse_reopens_the_alert_and_is_news(world, smtp, at):
    world.upload(
        [filing(period="2022", base=TROUBLED), filing(period="2023", base=TROUBLED), filing()]
    )
    (crisis,) = world.listed("alerts/", kind="crisis")
    world.call("post", "alerts/actions/", {"alerts": [crisis["id"]], "action": "resolve"})
    at("02 09:01")
    world.upload([filing(base=TROUBLED)])
    at("02 10:00")
    assert smtp.to("owner")[-1]["Subject"].strip() == "Acme: Crisis · A, 2023 Q4"
    assert world.listed("alerts/", kind="crisis")[0]["state"] == "open"


def test_older_years_move_a_crisis_back_without_undoing_the_work_on_it(world, smtp, at):
    world.upload([filing(period=year, base=TROUBLED) for year in ("2023", "2024")])
    (first,) = world.listed("alerts/", kind="crisis")
    step = {"alert": first["id"], "assignee": "owner@acme.example"}
    for action in ("assign", "acknowledge"):
        world.post("alerts/work/", step | {"action": action})
    at("02 09:01")
    world.upload([filing(period=year, base=TROUBLED) for year in ("2021", "2022")])
    at("02 10:00")
    (moved,) = world.listed("alerts/", kind="crisis")
    assert (moved["period"], moved["state"], moved["assignee"]) == (
        "2022Q4",
        "acknowledged",
        step["assignee"],
    )
    assert "Crisis" not in text_of(smtp.to("owner")[-1])
    assert "You are up to date." in world.page("alerts/", view="unread")
    assert "Takes over from the alert for 2024 Q4" in world.page(f"alerts/{moved['id']}/")


def test_a_withdrawal_is_told_however_it_came_about(world, smtp, at):
    world.upload([filing(company, "2023", TROUBLED) for company in "AB"])
    at("02 09:01")
    for base in (HEALTHY, TROUBLED, HEALTHY):
        world.upload([filing("A", "2023", base)])
    world.upload([filing("B")])
    world.upload([filing("B", "2023")])
    at("02 10:00")
    assert smtp.to("owner")[-1]["Subject"] == "Acme: 2 alerts are withdrawn"


def test_a_digest_leaves_out_what_was_resolved_meanwhile(world, smtp, at):
    choose(world, "analyst", "daily")
    world.upload([filing(base=TROUBLED)])
    at("02 09:01")
    world.post("alerts/work/", {"alert": world.listed("alerts/")[0]["id"], "action": "resolve"})
    at("03 08:00")
    assert smtp.to("analyst") == []
