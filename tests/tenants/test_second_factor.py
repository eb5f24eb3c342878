"""The codes come from PyOTP, which stands in for a phone."""

import re
import time

import pyotp
import pytest
from django.test import Client
from django.urls import reverse

from companies.accounts.second_factor import has_second_factor
from companies.organisations.models import ApiKey, Membership
from config.cli import main
from tests.support.furnishing import furnish
from tests.support.routes import API, PAGES, address
from tests.support.world import PASSWORD
from tests.tenants.test_accounts import EMAIL, sign_in
from tests.tenants.test_members import NEW_PASSWORD, invite

ASKED = reverse("mfa_authenticate")


class Phone:
    """Enrols whoever `client` is signed in as."""

    def __init__(self, client):
        self.client, enrol = client, reverse("mfa_activate_totp")
        page = client.post(client.get(enrol).url, {"password": PASSWORD}, follow=True).text
        self.app = pyotp.TOTP(re.search(r">([A-Z2-7]{32})<", page)[1])
        page = client.post(enrol, {"code": self.app.now()}, follow=True).text
        self.recovery_codes = re.findall(r"<li>(\d{8})</li>", page)


def enter(code, password=PASSWORD):
    """The page that a new browser gets for the password, and then this code."""
    client = Client()
    assert sign_in(client, password).request["PATH_INFO"] == ASKED
    assert client.get("/orgs/acme/").status_code == 302
    assert client.get("/api/v1/orgs/acme/companies/").status_code == 401
    return client.post(ASKED, {"code": code}, follow=True)


def is_in(response):
    return response.request["PATH_INFO"] == "/orgs/acme/" and response.status_code == 200


def require(world):
    phone = Phone(world.client())
    phone.client.post(world.url("members/second-factor/"), {"require": ""})
    return phone


@pytest.fixture
def phone(world):
    return Phone(world.client())


def test_a_code_works_once(phone):
    code = phone.app.now()
    assert is_in(enter(code))
    assert "Incorrect code" in enter(code).text


def test_a_clock_may_be_half_a_minute_out_but_not_two(phone):
    assert is_in(enter(phone.app.at(int(time.time()) + 30)))
    assert not is_in(enter(phone.app.at(int(time.time()) - 120)))


def test_a_recovery_code_works_once_and_until_new_ones_are_made(phone):
    first, second, *_rest = phone.recovery_codes
    assert len(phone.recovery_codes) == 10
    assert is_in(enter(first))
    assert not is_in(enter(first))
    assert "Unused recovery codes: 9." in phone.client.get(reverse("mfa_index")).text
    phone.client.post(reverse("mfa_generate_recovery_codes"))
    assert not is_in(enter(second))


def test_after_five_wrong_codes_even_the_right_one_must_wait(phone):
    for _attempt in range(5):
        assert "Incorrect code" in enter("12345").text
    assert "Too many failed login attempts" in enter(phone.app.now()).text


@pytest.mark.parametrize("form", [{}, {"code": ""}, {"code": "١٢٣٤٥٦"}, {"credential": "{}"}])
def test_what_is_no_code_is_refused(phone, client, form):
    sign_in(client)
    response = client.post(ASKED, form)
    assert (response.status_code, "errorlist" in response.text) == (200, True)


def test_enrolling_takes_the_password_and_a_true_code(world):
    client, enrol = world.client(), reverse("mfa_activate_totp")
    confirm = client.get(enrol).url
    assert client.post(confirm, {"password": "a guess"}).status_code == 200
    assert client.get(enrol).status_code == 302
    client.post(confirm, {"password": PASSWORD})
    assert "Incorrect code" in client.post(enrol, {"code": "12345"}).text
    assert not has_second_factor(world.users["owner"])


def test_enrolling_ends_the_sessions_that_only_had_the_password(world):
    elsewhere = world.client()
    assert Phone(world.client()).client.get(world.url()).status_code == 200
    assert elsewhere.get(world.url()).url.startswith("/accounts/login/")


def test_a_password_reset_does_not_skip_the_code(phone, client, mailoutbox):
    client.post("/accounts/password/reset/", {"email": EMAIL})
    link, new = re.search(r"http://\S+", mailoutbox[0].body)[0], "another invented phrase"
    client.post(client.get(link).url, {"password1": new, "password2": new})
    assert client.get("/orgs/acme/").url.startswith("/accounts/login/")
    assert is_in(enter(phone.app.now(), new))


def test_an_invitation_does_not_skip_the_code(phone, rival, client):
    link = invite(rival, EMAIL)
    sign_in(client)
    client.post(link, NEW_PASSWORD)
    assert client.get(rival.url()).url.startswith("/accounts/login/")
    with rival.scope():
        assert not Membership.objects.filter(user__email=EMAIL).exists()


def test_an_owner_must_have_it_before_requiring_it(world):
    page = world.post("members/second-factor/", {"require": ""})
    assert '<p class="notice error" role="status">Turn on two-factor authentication' in page
    policy = {"requires_second_factor": True}
    refused = world.client().patch(world.api_url("sign-in-policy/"), policy, "application/json")
    assert refused.status_code == 409
    assert world.client("viewer").get(world.url()).status_code == 200


@pytest.mark.any_database
def test_while_it_is_required_a_member_without_it_gets_nothing(world):
    things = furnish(world)
    with world.scope():
        Membership.objects.update(role="owner")
    client = world.client("analyst")
    require(world)
    for name, (_least, method, *kinds) in PAGES.items():
        if name == "leave":
            continue
        send, url = getattr(client, method), address(name, kinds, things)
        for response in (send(url), client.get(url, {"export": "csv"})):
            assert response.status_code == 403, name
            assert "Acme requires it of every member" in response.text
        fragment = send(url, headers={"HX-Request": "true"})
        assert (fragment["HX-Refresh"], fragment.text) == ("true", "")
    for name, _least, method, *kinds in API:
        response = getattr(client, method)(address(name, kinds, things))
        assert response.status_code == 403, name
        assert "requires two-factor" in response.json()["detail"]
    assert len(world.listed("companies/")) == 5
    assert Phone(client).client.get(world.url("members/")).status_code == 200


def test_a_member_without_it_can_still_leave_and_sees_nothing_on_the_way(world):
    with world.scope():
        Membership.objects.update(role="owner")
        ApiKey.issue("Payroll feed", created_by_id=world.users["analyst"].pk)
    client, leave = world.client("analyst"), world.url("leave/")
    require(world)
    assert f'href="{leave}"' in client.get(world.url()).text
    page = client.get(leave).text
    assert "keys that you made will be revoked" in page
    assert "Payroll feed" not in page
    assert set(re.findall(r'"(/orgs/[^"]*)"', page)) <= {world.url(), leave}
    assert "You have left Acme." in client.post(leave, follow=True).text
    assert client.get(world.url()).status_code == 404
    with world.scope():
        assert not ApiKey.working().exists()


def test_the_last_owner_cannot_leave_without_it_either(world):
    owner = require(world).client
    owner.post(reverse("mfa_deactivate_totp"))
    assert "needs an owner" in owner.post(world.url("leave/"), follow=True).text
    assert owner.get(world.url()).status_code == 403


def test_a_newcomer_must_enrol_and_their_other_organisations_stay_open(world, rival, client):
    link = invite(world)
    with rival.scope():
        Membership.objects.create(user=world.users["viewer"], role="viewer")
    require(world)
    assert client.post(link, NEW_PASSWORD, follow=True).status_code == 403
    assert 'href="/orgs/rival/"' in world.client("viewer").get(world.url()).text
    assert world.client("viewer").get(rival.url()).status_code == 200


def test_turning_it_off_closes_the_organisation_and_lifting_the_rule_opens_it(world):
    owner, viewer = require(world).client, Phone(world.client("viewer")).client
    viewer.post(reverse("mfa_deactivate_totp"))
    assert viewer.get(world.url()).status_code == 403
    assert "Members without it: 2." in owner.get(world.url("members/")).text
    owner.post(world.url("members/second-factor/"))
    assert viewer.get(world.url()).status_code == 200


def test_the_operator_resets_it_for_a_lost_phone(world, phone, monkeypatch, capsys):
    monkeypatch.setattr("config.cli.tenants.prepare_database", lambda: None)
    assert main(["reset-totp", EMAIL.upper()]) == 0
    assert phone.client.get(world.url()).url.startswith("/accounts/login/")
    client = Client()
    assert is_in(sign_in(client))
    logged = client.get(world.api_url("audit/")).json()["results"]
    assert [(e["actor"], e["changes"][0]["after"]) for e in logged] == [
        ("lakmus reset-totp", {"second_factor": False}),
        (EMAIL, {"second_factor": True}),
    ]
    assert main(["reset-totp", EMAIL]) == main(["reset-totp", "nobody@example.org"]) == 1
    assert "Nobody has the address" in capsys.readouterr().err
