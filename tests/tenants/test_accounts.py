import re

from django.test import Client

from companies.common.home import secret_key
from companies.organisations.models import Membership
from tests.support.world import PASSWORD

EMAIL = "owner@acme.example"


def sign_in(client, password=PASSWORD, email=EMAIL):
    return client.post("/accounts/login/", {"login": email, "password": password}, follow=True)


def test_signing_in_leads_to_the_portfolio_whatever_the_case_of_the_address(world, client):
    assert sign_in(client, email=EMAIL.upper()).request["PATH_INFO"] == "/orgs/acme/"


def test_after_five_wrong_passwords_even_the_right_one_must_wait(world, client):
    for _attempt in range(5):
        assert "not correct" in sign_in(client, "a guess").text
    assert "Too many failed login attempts" in sign_in(Client()).text
    assert sign_in(Client(), email="viewer@acme.example").request["PATH_INFO"] == "/orgs/acme/"


def test_password_reset_by_a_link_that_works_once(world, client, mailoutbox):
    client.post("/accounts/password/reset/", {"email": EMAIL})
    link = re.search(r"http://\S+", mailoutbox[0].body)[0]
    new = "another invented phrase"
    client.post(client.get(link).url, {"password1": new, "password2": new})
    assert sign_in(Client(), new).request["PATH_INFO"] == "/orgs/acme/"
    assert "not correct" in sign_in(Client()).text
    assert "was used or has expired" in Client().get(link, follow=True).text


def test_reset_does_not_tell_who_has_an_account(world, client, mailoutbox):
    answers = [
        client.post("/accounts/password/reset/", {"email": e}).url for e in (EMAIL, "x@y.org")
    ]
    assert answers[0] == answers[1]
    assert [mail.to for mail in mailoutbox] == [[EMAIL]]


def ask_for_resets(client):
    """For an address that has an account, and one that has none."""
    return [client.post("/accounts/password/reset/", {"email": e}) for e in (EMAIL, "x@y.org")]


def test_a_reset_link_leads_to_the_public_address(world, client, mailoutbox, settings):
    settings.LAKMUS_URL = "https://lakmus.example.org"
    client.post("/accounts/password/reset/", {"email": EMAIL}, headers={"Host": "localhost:81"})
    assert "\nhttps://lakmus.example.org/accounts/password/reset/key/" in mailoutbox[0].body


def test_with_the_mail_server_down_everybody_is_told_to_ask_later(world, client, smtp):
    smtp.stop()
    for answer in ask_for_resets(client):
        assert (answer.status_code, "Mail cannot be sent just now" in answer.text) == (200, True)
    smtp.start()
    ask_for_resets(client)
    assert [letter["To"] for letter in smtp.letters] == [EMAIL]


def test_a_refused_reset_letter_is_logged_and_gives_no_account_away(world, client, smtp, caplog):
    smtp.replies[EMAIL] = "550 No such mailbox"
    assert [a.url for a in ask_for_resets(client)] == ["/accounts/password/reset/sent/"] * 2
    assert "No such mailbox" in caplog.text


def test_changing_the_password(world):
    new = "another invented phrase"
    form = {"oldpassword": PASSWORD, "password1": new, "password2": new}
    world.client().post("/accounts/password/change/", form)
    assert sign_in(Client(), new).request["PATH_INFO"] == "/orgs/acme/"


def test_the_switcher_lists_ones_organisations_and_home_remembers_the_last(world, rival):
    assert "/orgs/rival/" not in world.page()
    with rival.scope():
        Membership.objects.create(user=world.users["owner"], role="viewer")
    assert 'href="/orgs/rival/"' in world.page()
    client = world.client()
    assert client.get(rival.url("members/")).status_code == 403
    client.get(rival.url())
    assert client.get("/").url == "/orgs/rival/"


def test_each_installation_generates_and_keeps_its_own_secret(monkeypatch, tmp_path):
    secrets = []
    for home in ("a", "a", "b"):
        monkeypatch.setenv("LAKMUS_HOME", str(tmp_path / home))
        secrets.append(secret_key())
    assert secrets[0] == secrets[1] != secrets[2]
    assert (tmp_path / "a" / "secret-key").stat().st_mode & 0o077 == 0
