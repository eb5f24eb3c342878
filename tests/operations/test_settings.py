"""The check of an installation's variables, and the compose file that passes them on."""

import re

import pytest
import yaml

from config.environment import problems
from tests.support.production import DOCKER, SAFE


@pytest.mark.parametrize(
    ("name", "value"),
    [
        ("LAKMUS_PRODUCTION", "ture"),
        ("LAKMUS_DEBUG", "On"),
        ("LAKMUS_SECRET_KEY", "short"),
        ("LAKMUS_SECRET_KEY", "ab" * 40),
        ("LAKMUS_URL", "http://lakmus.example.org"),
        ("LAKMUS_URL", "https://example.org/lakmus"),
        ("LAKMUS_URL", "https://[lakmus.example.org"),
        ("LAKMUS_URL", "https://lakmus.example.org:port"),
        ("LAKMUS_API_RATE_LIMIT", "abc"),
        ("LAKMUS_API_RATE_LIMIT", "-1"),
        ("EMAIL_URL", "smtp+starttls://127.0.0.1:1"),
        ("EMAIL_URL", "smtp://"),
        ("LAKMUS_PROXIES", "0"),
        ("LAKMUS_WORKERS", "0"),
        ("LAKMUS_HEARTBEAT_SECONDS", "0.0"),
        ("LAKMUS_TIME_ZONE", "Moscow"),
        ("DATABASE_URL", "sqlite:///lakmus.sqlite3"),
        ("REDIS_URL", "cache:6379"),
        ("EMAIL_URL", "consolemail://"),
    ],
)
def test_an_unsafe_or_mistyped_setting_is_named(name, value):
    assert [problem.split()[0] for problem in problems(SAFE | {name: value})] == [name]


@pytest.mark.parametrize("password", ["left/right", "123/right", "left?right", "a#right", "[right"])
@pytest.mark.parametrize("name", ["DATABASE_URL", "REDIS_URL", "EMAIL_URL"])
def test_a_password_that_breaks_its_url_is_explained_and_not_quoted(name, password):
    scheme = SAFE[name].partition(":")[0]
    (problem,) = problems({name: f"{scheme}://lakmus:{password}@127.0.0.1:1/0"})
    assert problem.startswith(name)
    assert ("/ → %2F" in problem, "left" in problem, "right" in problem) == (True, False, False)


@pytest.mark.parametrize(
    "url",
    [
        "postgres://lakmus:p@ss:word@127.0.0.1/lakmus",
        "postgres://lakmus@127.0.0.1:1,127.0.0.1:2/lakmus?sslmode=require",
        "postgres://lakmus@%2Frun%2Fpostgresql/lakmus",
        "postgres:///lakmus",
        "sqlite:////srv/a@b/lakmus.sqlite3",
    ],
)
def test_unusual_but_sound_database_urls_are_taken(url):
    assert list(problems({"DATABASE_URL": url})) == []


def test_the_compose_file_checks_every_service_and_has_no_default_secret():
    text = (DOCKER / "compose.yaml").read_text()
    services = yaml.safe_load(text)["services"]
    assert set(services) == {"web", "worker", "scheduler", "postgres", "redis"}
    assert all(service["healthcheck"]["test"] for service in services.values())
    example = dict(re.findall(r"^(\w+)=(.*)", (DOCKER / "env.example").read_text(), re.MULTILINE))
    assert example == dict.fromkeys(re.findall(r"\$\{(\w+):\?", text), "")
    assert set(SAFE) - set(services["web"]["environment"]) == {"LAKMUS_PRODUCTION"}


def test_the_compose_file_passes_on_every_setting_that_the_image_does_not_fix():
    manual = (DOCKER.parent / "docs/running.md").read_text()
    settings = set(re.findall(r"^\| `(LAKMUS_\w+|\w+_URL)` \|", manual, re.MULTILINE))
    fixed = {"LAKMUS_HOME", "LAKMUS_PRODUCTION", "LAKMUS_DEBUG", "LAKMUS_PULSE_FILE"}
    services = yaml.safe_load((DOCKER / "compose.yaml").read_text())["services"]
    for role in ("web", "worker", "scheduler"):
        passed = services[role]["environment"]
        assert set(passed) == settings - fixed
        for name in set(passed) - {"DATABASE_URL", "REDIS_URL"}:
            assert passed[name].startswith(f"${{{name}:")
