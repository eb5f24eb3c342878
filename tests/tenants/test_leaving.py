"""What goes with a member who is removed, demoted or leaves."""

from concurrent.futures import ThreadPoolExecutor
from threading import Barrier

import pytest
from django.core.exceptions import PermissionDenied
from django.db import connection

from companies.accounts.models import User
from companies.mail.delivery import deliver
from companies.members import membership
from companies.organisations.models import ApiKey, Invitation, Membership
from tests.support.builders import TROUBLED, filing
from tests.tenants.test_keys import make_key, reads
from tests.tenants.test_members import change, invite, roles


def member(world, name):
    with world.scope():
        return Membership.objects.get(user=world.users[name])


def assignees(world):
    return {alert["company"]: alert["assignee"] for alert in world.listed("alerts/")}


@pytest.fixture
def assigned(world):
    world.upload([filing("A", base=TROUBLED), filing("B", base=TROUBLED)])
    ids = [alert["id"] for alert in world.listed("alerts/")]
    step = {"alerts": ids, "action": "assign", "assignee": "analyst@acme.example"}
    world.call("post", "alerts/actions/", step)


@pytest.mark.parametrize("way", ["page", "api", "leaving"])
def test_access_ends_at_once(world, assigned, mailoutbox, way):
    change(world, "analyst", role="owner")
    session, link = world.client("analyst"), invite(world, by="analyst")
    theirs, anothers = make_key(world, "analyst"), make_key(world)
    with world.scope():
        spare_link = Invitation.issue("analyst@acme.example", "owner")
    assert "will be revoked: <b>ERP</b>." in session.get(world.url("leave/")).text
    session.post(world.url("mail/test/"))
    if way == "page":
        change(world, "analyst", remove="")
    elif way == "api":
        world.client().delete(world.api_url(f"members/{member(world, 'analyst').pk}/"))
    else:
        assert "You have left Acme." in session.post(world.url("leave/"), follow=True).text
    assert session.get(world.url()).status_code == reads(world, session) == 404
    assert session.get(link).status_code == session.get(spare_link).status_code == 404
    assert [reads(world, theirs), reads(world, anothers)] == [401, 200]
    assert assignees(world) == {"A": None, "B": None}
    with world.scope():
        deliver()
    assert mailoutbox == []


def test_a_demoted_owner_loses_their_keys(world):
    change(world, "analyst", role="owner")
    key = make_key(world, "analyst")
    change(world, "analyst", role="owner")
    assert reads(world, key) == 200
    change(world, "analyst", role="viewer")
    assert reads(world, key) == 401


def test_alerts_leave_a_member_who_can_no_longer_work_on_them(world, assigned):
    change(world, "analyst", role="analyst", reach=world.company("A").pk)
    assert assignees(world) == {"A": "analyst@acme.example", "B": None}
    change(world, "analyst", role="viewer")
    assert assignees(world) == {"A": None, "B": None}


def test_a_confined_member_leaves(world, assigned):
    name = world.confine("viewer", "A")
    world.client(name).post(world.url("leave/"))
    assert world.users[name].email not in roles(world)


def test_the_last_owner_who_can_sign_in_stays_by_every_route(world):
    change(world, "analyst", role="owner")
    User.objects.filter(pk=world.users["analyst"].pk).update(is_active=False)
    owner, own = world.client(), world.api_url(f"members/{member(world, 'owner').pk}/")
    assert "needs an owner" in world.post("leave/", {})
    for refusal in (owner.delete(own), owner.patch(own, {"role": "viewer"}, "application/json")):
        assert (refusal.status_code, "needs an owner" in refusal.json()["detail"]) == (409, True)
    assert roles(world)["owner@acme.example"] == "owner"


def test_a_request_that_was_let_in_before_a_demotion_gives_no_access(world):
    with world.scope(), pytest.raises(PermissionDenied):
        membership.make_key(world.users["analyst"], "late")
    with world.scope():
        assert not ApiKey.objects.exists()


@pytest.mark.django_db(transaction=True)
@pytest.mark.parametrize("form", [None, {"remove": ""}, {"role": "viewer"}])
def test_two_owners_at_once_leave_one(world, monkeypatch, form):
    """Both are let in as owners, and only then does either go on."""
    if connection.vendor == "sqlite":
        pytest.skip("The tests' SQLite is in memory, where one writer cannot wait for another")
    change(world, "analyst", role="owner")
    together, take = Barrier(2), type(world.organisation).lock

    def lock(organisation):
        together.wait(30)
        take(organisation)

    def send(client, other):
        try:
            client.post(world.url(f"members/{other.pk}/" if form else "leave/"), form)
        finally:
            connection.close()

    clients = [world.client("owner"), world.client("analyst")]
    monkeypatch.setattr(type(world.organisation), "lock", lock)
    with ThreadPoolExecutor(2) as threads:
        list(threads.map(send, clients, [member(world, "analyst"), member(world, "owner")]))
    assert list(roles(world).values()).count("owner") == 1


def test_members_and_invitations_through_the_api(world, assigned, client):
    owner = world.client()

    def send(method, path, data=None):
        return getattr(owner, method)(world.api_url(path), data, "application/json")

    guest = {"email": "Guest@Example.org", "role": "analyst", "companies": ["B"]}
    for mistake in ({"role": "owner"}, {"email": "VIEWER@acme.example"}, {"companies": ["Z"]}):
        assert send("post", "invitations/", guest | mistake).status_code == 400
    made = send("post", "invitations/", guest).json()
    link = made.pop("link")
    assert owner.get(world.api_url("invitations/")).json()["results"] == [made]
    assert "guest@example.org, in the role of analyst" in client.get(link).text
    send("delete", f"invitations/{made['id']}/")
    assert client.get(link).status_code == 404

    viewer = f"members/{member(world, 'viewer').pk}/"
    changed = send("patch", viewer, {"companies": ["A"]}).json()
    assert (changed["role"], changed["companies"]) == ("viewer", ["A"])
    assert "cannot be confined" in send("patch", viewer, {"role": "owner"}).text
    assert send("patch", viewer, {"role": "owner", "companies": []}).json()["role"] == "owner"
