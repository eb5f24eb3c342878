import re
from datetime import timedelta

import pytest
from django.test import Client
from django.utils import timezone

from companies.organisations.models import ApiKey, Invitation, Membership
from tests.support.world import PASSWORD

NEW_PASSWORD = {"new_password1": PASSWORD, "new_password2": PASSWORD}


def invite(world, email="guest@example.org", role="analyst", by="owner"):
    page = world.client(by).post(world.url("members/"), {"email": email, "role": role}).text
    return re.search(r'value="http://testserver(/invitations/[^"]+)"', page)[1]


def roles(world):
    with world.scope():
        return dict(Membership.objects.values_list("user__email", "role"))


def change(world, whom, **form):
    with world.scope():
        member = Membership.objects.get(user=world.users[whom])
    return world.client().post(world.url(f"members/{member.pk}/"), form, follow=True)


def test_a_newcomer_sets_a_password_and_is_in(world, client):
    link = invite(world, "Guest@Example.org")
    assert client.post(link, NEW_PASSWORD).url == world.url()
    assert client.get(world.url("imports/")).status_code == 200
    assert roles(world)["guest@example.org"] == "analyst"
    assert Client().post(link, NEW_PASSWORD).status_code == 404


def test_a_weak_password_is_refused_and_the_link_still_works(world, client):
    link = invite(world)
    assert "too short" in client.post(link, {"new_password1": "x", "new_password2": "x"}).text
    assert client.post(link, NEW_PASSWORD).status_code == 302


def test_a_link_cannot_take_over_an_existing_account(world, rival):
    link = invite(world, "viewer@rival.example")
    for stranger in (Client(), rival.client("owner")):
        stranger.post(
            link, {"new_password1": "a new long phrase", "new_password2": "a new long phrase"}
        )
    assert "viewer@rival.example" not in roles(world)
    rival.users["viewer"].refresh_from_db()
    assert rival.users["viewer"].check_password(PASSWORD)
    rival.client("viewer").post(link)
    assert roles(world)["viewer@rival.example"] == "analyst"


@pytest.mark.parametrize("ending", ["expired", "cancelled", "replaced"])
def test_links_end(world, client, ending):
    link = invite(world)
    with world.scope():
        invitation = Invitation.objects.get()
        if ending == "expired":
            Invitation.objects.update(expires_at=timezone.now() - timedelta(seconds=1))
    if ending == "cancelled":
        world.client().post(world.url(f"invitations/{invitation.pk}/cancel/"))
    if ending == "replaced":
        invite(world)
    assert client.post(link, NEW_PASSWORD).status_code == 404


def test_a_removed_owner_loses_access_and_their_links(world, client):
    change(world, "analyst", role="owner")
    link = invite(world, role="owner", by="analyst")
    change(world, "analyst", remove="")
    assert world.client("analyst").get(world.url()).status_code == 404
    assert "You are in no organisation" in world.client("analyst").get("/").text
    assert client.get(link).status_code == 404


@pytest.mark.parametrize("form", [{"role": "viewer"}, {"remove": ""}])
def test_the_last_owner_stays(world, form):
    assert "needs an owner" in change(world, "owner", **form).text
    assert roles(world)["owner@acme.example"] == "owner"


def test_a_key_is_shown_once_stored_hashed_and_can_be_revoked(world):
    owner = world.client()
    page = owner.post(world.url("keys/"), {"name": "ERP", "can_write": "on"}).text
    secret = re.search(r'value="(lk_[^"]+)"', page)[1]
    program = Client(headers={"Authorization": f"Bearer {secret}"})
    assert program.get(world.api_url("companies/")).status_code == 200
    assert secret not in world.page("keys/")
    with world.scope():
        stored = ApiKey.objects.values().get()
    assert secret[8:] not in str(stored)
    owner.post(world.url(f"keys/{stored['id']}/revoke/"))
    assert program.get(world.api_url("companies/")).status_code == 401
