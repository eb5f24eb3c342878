import re

import pytest
from django.test import Client

from companies.organisations.models import ApiKey
from config.cli import main


def bearing(secret):
    return Client(headers={"Authorization": f"Bearer {secret}"})


def make_key(world, by="owner", **form):
    page = world.client(by).post(world.url("keys/"), {"name": "ERP", "can_write": "on"} | form).text
    return bearing(re.search(r'value="(lk_[^"]+)"', page)[1])


def reads(world, program):
    return program.get(world.api_url("companies/")).status_code


@pytest.fixture
def create_key(world, monkeypatch, capsys):
    monkeypatch.setattr("config.cli.tenants.prepare_database", lambda: None)

    def create(*flags):
        assert main(["create-key", "acme", *flags]) == 0
        (secret,) = capsys.readouterr().out.splitlines()
        return bearing(secret)

    return create


def test_a_key_stops_at_its_expiry_and_shows_its_last_use(world, clock):
    clock("2025-04-01 09:00")
    program = make_key(world, expires_at="30")
    assert "No use recorded · valid until 1 May 2025" in world.page("keys/")
    clock("2025-05-01 08:59")
    assert reads(world, program) == 200
    clock("2025-05-01 09:00")
    refused = program.get(world.api_url("companies/"))
    assert (refused.status_code, refused.json()["detail"]) == (401, "This API key has expired.")
    page = world.page("keys/")
    assert "Last used 1 May 2025, 08:59 UTC" in page
    assert ">Expired<" in page


def test_the_commands_flags(world, clock, create_key):
    clock("2025-04-01 09:00")
    usual, limited = create_key(), create_key("--read-only", "--expires-in", "2")
    changes = [key.patch(world.api_url("schedule/")).status_code for key in (usual, limited)]
    assert (changes, reads(world, limited)) == ([200, 403], 200)
    clock("2025-04-03 09:00")
    assert [reads(world, usual), reads(world, limited)] == [200, 401]


@pytest.mark.parametrize("days", ["0", "-1", "1.5", "soon", "99999999999"])
def test_a_bad_number_of_days(capsys, days):
    with pytest.raises(SystemExit):
        main(["create-key", "acme", f"--expires-in={days}"])
    assert "Enter a number of days" in capsys.readouterr().err


def test_an_owner_manages_keys_through_the_api(world):
    owner, keys = world.client(), world.api_url("keys/")
    for mistake in (
        {"expires_at": "2020-01-01T00:00Z"},
        {"expires_at": "9999-12-31T23:00Z"},
        {"can_wirte": False},
    ):
        refused = owner.post(keys, {"name": "BI"} | mistake, "application/json")
        assert (refused.status_code, list(refused.json())) == (400, list(mistake))
    made = owner.post(keys, {"name": "BI", "can_write": False}, "application/json").json()
    program = bearing(made.pop("secret"))
    assert owner.get(keys).json()["results"] == [made]
    assert (made["created_by"], made["can_write"]) == ("owner@acme.example", False)
    assert reads(world, program) == 200
    owner.delete(f"{keys}{made['id']}/")
    assert reads(world, program) == 401


def test_a_key_makes_no_key_even_beside_an_owners_session(world):
    program = world.key_client()
    program.force_login(world.users["owner"])
    assert program.post(world.api_url("keys/"), {"name": "heir"}).status_code == 403
    with world.scope():
        assert ApiKey.objects.count() == 1


def test_a_session_in_the_api_needs_its_csrf_token(world):
    client = Client(enforce_csrf_checks=True)
    client.force_login(world.users["owner"])
    assert "CSRF" in client.post(world.api_url("keys/"), {"name": "x"}).json()["detail"]
