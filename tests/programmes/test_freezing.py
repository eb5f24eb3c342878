import zlib
from dataclasses import replace
from hashlib import sha256

import pytest

from companies.filings.importing.undoing import undo
from diagnostics.methods.indicators.catalogue import OwnIndicator
from diagnostics.methods.methodology import Methodology
from diagnostics.programmes import freezing, results
from diagnostics.programmes.models import FrozenRecord
from tests.programmes.conftest import FIVE, Api
from tests.support.world import run_jobs


def forget():
    """As another process, or this one after a restart."""
    results._kept.clear()


def test_nothing_later_moves_a_frozen_result(world):
    upload = world.upload(FIVE)
    world.adopt(Methodology(indicators=(OwnIndicator("spare", "Spare funds", "equity"),)))
    programme = Api(world, criteria=[{"indicator": "spare", "weight": 1}])
    programme.override("E", True)
    draft = programme.rows()
    frozen = programme.call("post", "freeze/", {})
    assert (frozen["id"], frozen["status"], frozen["frozen_by"]) == (
        programme.id,
        "frozen",
        "tests",
    )

    world.upload([FIVE[3] | {"equity": 900, "name": "Renamed"}, FIVE[0] | {"company": "F"}])
    world.adopt(replace(world.methodology(), indicators=()))
    with world.scope():
        undo(upload, "tests")
    run_jobs()
    forget()
    assert list(programme.rows().items()) == list(draft.items())
    assert programme.call("get", "verify/") == {"intact": True, "reproduced": True, "differing": []}
    assert programme.call("post", "freeze/", {}) == frozen
    assert "Spare funds" in world.page(programme.path + programme.of("B"))
    assert "from version 2 to 3" in world.page(programme.path + "changes/")


def test_the_digest_is_that_of_the_downloaded_record(world, programme):
    digest = programme.call("post", "freeze/", {})["digest"]
    for client, url in ((world.key_client(), world.api_url), (world.client("viewer"), world.url)):
        assert sha256(client.get(url(programme.path + "record/")).content).hexdigest() == digest


def test_a_frozen_programme_refuses_every_change(world, programme):
    programme.override("A", True)
    programme.call("post", "freeze/", {})
    programme.call("patch", data={"places": 5}, status=409)
    programme.call("delete", status=409)
    programme.override("B", False, status=409)
    programme.call("delete", programme.of("A") + "override/", status=409)
    assert "cannot be changed" in world.post(programme.path + "delete/", {})
    assert programme.order(show="selected") == "EA"
    copy = programme.call("post", "copy/", status=201)
    assert (copy["name"], copy["status"], copy["places"]) == ("Grants (copy)", "draft", 2)
    world.call("delete", f"programmes/{copy['id']}/", status=204)


def test_only_the_result_that_was_reviewed_is_frozen(world, programme):
    seen = programme.call("get", "result/")["digest"]
    world.upload([FIVE[0] | {"current_assets": 900}])
    assert "just changed" in world.post(programme.path + "freeze/", {"digest": seen})
    assert programme.call("get")["status"] == "draft"
    seen = programme.call("get", "result/")["digest"]
    assert programme.call("post", "freeze/", {"digest": seen})["digest"] == seen


def test_freezing_waits_for_the_workers(world, programme, monkeypatch):
    world.upload([FIVE[0] | {"current_assets": 900}], run=False)
    run_jobs(limit=1)
    assert "not up to date" in world.post(programme.path + "freeze/", {})
    monkeypatch.setattr(freezing.time, "sleep", lambda seconds: run_jobs())
    programme.call("post", "freeze/", {})
    assert programme.order() == "AEDCB"


def test_an_import_that_lands_while_it_is_being_frozen_stops_it(world, programme, monkeypatch):
    monkeypatch.setattr(
        freezing, "obstacle", lambda review: world.upload([FIVE[0] | {"equity": 1}]) and ""
    )
    assert "just changed" in programme.call("post", "freeze/", {}, 409)["detail"]


@pytest.mark.parametrize("damage", [lambda c: zlib.compress(c.replace(b"75.0", b"99.0")), bytes])
def test_a_record_that_was_tampered_with_is_not_shown(world, programme, damage):
    programme.call("post", "freeze/", {})
    assert "Verified" in world.post(programme.path + "verify/", {}, "viewer")
    with world.scope():
        FrozenRecord.objects.update(compressed=damage(FrozenRecord.objects.get().content))
    assert programme.call("get", "verify/")["intact"] is False
    forget()
    programme.call("get", "ranking/", status=409)
    assert "does not match its digest" in world.client().get(world.url(programme.path)).text


def test_what_has_changed_since(world, programme):
    programme.call("get", "changes/", status=409)
    programme.call("post", "freeze/", {})
    assert programme.rows("changes/") == {}
    later = FIVE[2] | {"period": "2025", "current_assets": 1}
    world.upload([FIVE[0] | {"current_assets": 450}, FIVE[1] | {"company": "F"}, later])
    changes = programme.rows("changes/")
    assert {company: row["causes"] for company, row in changes.items()} == {
        "D": ["Its own figures are the same; those of others changed"],
        "A": ["Current ratio: 1.00 → 4.50"],
        "F": ["A new candidate"],
    }
    assert [changes["A"][when]["rank"] for when in ("frozen", "today")] == [5, 2]
    assert list(changes) == ["D", "A", "F"]


def test_a_confined_member_sees_their_own_frozen_result_and_no_more(world):
    world.upload([row | {"name": f"Firm-{row['company']}"} for row in FIVE])
    programme, director = Api(world), world.confine("viewer", "B")
    programme.override("A", True, "A private matter")
    programme.override("B", False, "Applied too late")
    client, own = world.client(director), programme.path + programme.of("B")
    assert "Grants" not in world.page("programmes/", director)
    assert client.get(world.url(own)).status_code == 404

    programme.call("post", "freeze/", {})
    pages = world.page("programmes/", director) + world.page(own, director)
    assert "rank 4 of 5" in pages and "75.00 points short" in pages
    assert not any(word in pages for word in ("Firm-A", "Firm-E", "private matter"))
    told = client.get(world.api_url(own)).json()["override"]
    assert (told["reason"], told["author"]) == ("Applied too late", "")
    assert client.get(world.url(programme.path + programme.of("A"))).status_code == 404


def test_tenants_share_no_result(world, rival, programme):
    rival.upload([FIVE[0] | {"company": "THEIRS"}])
    assert (programme.order(), Api(rival).order()) == ("EDCBA", "THEIRS")
