import json
import logging

import pytest
from django.core.files.base import ContentFile
from django.test import Client

from companies.mail.models import Subscription
from companies.organisations.models import ApiKey, Invitation
from config.logs import JsonFormatter, TextFormatter
from tests.support.builders import filing, to_csv
from tests.support.world import run_jobs


@pytest.fixture
def lines(caplog):
    caplog.handler.setFormatter(JsonFormatter())
    for name in ("companies", "config", "django.request"):
        caplog.set_level(logging.INFO, name)
    return lambda: [json.loads(line) for line in caplog.text.splitlines()]


def test_an_upload_is_followed_from_its_request_to_its_last_job(world, lines):
    file = ContentFile(to_csv([filing()]), "statements.csv")
    response = world.key_client().post(world.api_url("imports/"), {"file": file})
    run_jobs()
    request, *jobs = lines()
    assert (request["route"], request["method"], request["status"]) == ("api-imports", "POST", 202)
    assert {(line["request_id"], line["organisation"]) for line in lines()} == {
        (response["X-Request-ID"], "acme")
    }
    listed = [(job["id"], job["kind"]) for job in reversed(world.listed("jobs/"))]
    assert [(line["job_id"], line["kind"]) for line in jobs] == listed


def test_a_crash_on_a_secret_address_is_logged_without_it(world, lines, monkeypatch):
    with world.scope():
        paths = [
            Invitation.issue("a@example.org", "viewer"),
            "/accounts/password/reset/key/1-abc123-0123456789abcdef/",
        ]
        paths.append(Subscription.of_everyone()[0].unsubscribe_path)
        key = ApiKey.issue("tests")[1]

    def crash(*arguments):
        raise OSError(f"{key} postgres://lakmus:p@ss:word@db/lakmus password=swordfish")

    monkeypatch.setattr("companies.organisations.middleware.TenantMiddleware.process_view", crash)
    client = Client(raise_request_exception=False)
    responses = [client.get(path, {"q": "private"}) for path in paths]
    crashes = [line for line in lines() if "exception" in line]
    assert [line["request_id"] for line in crashes] == [r["X-Request-ID"] for r in responses]
    for line in crashes:
        assert line["exception"].endswith("lk_*** postgres://lakmus:***@db/lakmus password=***")
    for secret in (*(path.split("/")[-2] for path in paths), key, "private"):
        assert secret not in json.dumps(lines())


def test_a_terminal_gets_the_same_in_words():
    fields = {"msg": "No %s", "args": ("redis://:secret@host",), "fields": {"job_id": 7}}
    line = TextFormatter().format(logging.makeLogRecord(fields))
    assert line.endswith("No redis://:***@host job_id=7")
