"""Production mode, and the container's entry point run outside a container."""

import json
import os
import re
import secrets
import subprocess
import sys
from contextlib import closing
from http.client import HTTPConnection
from pathlib import Path

import pytest
import yaml

from config.environment import problems
from tests.builders import DATA
from tests.servers import LAKMUS, Server, wait_for
from tests.services import free_port

DOCKER = Path(__file__).parents[2] / "docker"
SAFE = {
    "LAKMUS_PRODUCTION": "true",
    "LAKMUS_SECRET_KEY": secrets.token_hex(32),
    "LAKMUS_URL": "https://lakmus.example.org",
    "LAKMUS_PROXIES": "1",
    "DATABASE_URL": "postgres://lakmus@127.0.0.1:1/lakmus",
    "REDIS_URL": "redis://127.0.0.1:1/0",
    "EMAIL_URL": "smtp://127.0.0.1:1",
}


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


def read_settings(folder, *expressions, **environment):
    values = ", ".join(expressions)
    script = f"import json; from config.settings import *; print(json.dumps([{values}]))"
    server = Server(folder, executable=sys.executable, **environment)
    return json.loads(server.run("-c", script).stdout)


def test_settings_are_read_as_they_were_meant(tmp_path):
    key = f"${secrets.token_hex(32)}"
    odd = {
        "LAKMUS_URL": "HTTPS://Lakmus.Example.org/",
        "LAKMUS_SECRET_KEY": key,
        "LAKMUS_API_RATE_LIMIT": "",
        "DATABASE_URL": "POSTGRES://lakmus:A%2Fb@127.0.0.1:1/lakmus",
        "REDIS_URL": "REDIS://:A%2Fb@127.0.0.1:1/0",
        "EMAIL_URL": "SMTP://lakmus:A%2Fb@127.0.0.1:1",
    }
    expected = {
        "SESSION_COOKIE_SECURE and CSRF_COOKIE_SECURE": True,
        "CSRF_TRUSTED_ORIGINS": ["https://lakmus.example.org"],
        "SECRET_KEY": key,
        "LAKMUS_API_RATE_LIMIT": 600,
        "DATABASES['default']['PASSWORD']": "A/b",
        "REDIS_URL": "redis://:A%2Fb@127.0.0.1:1/0",
        "EMAIL_HOST_PASSWORD": "A/b",
    }
    assert read_settings(tmp_path, *expected, **SAFE | odd) == list(expected.values())


def test_mail_stays_in_a_home_whose_name_a_url_would_bend(tmp_path):
    home = tmp_path.resolve() / "a+b #1"
    folders = read_settings(tmp_path, "EMAIL_FILE_PATH", LAKMUS_HOME=str(home), DATABASE_URL="")
    assert folders == [str(home / "mail")]


def test_no_way_of_starting_gets_round_the_refusal(tmp_path):
    server = Server(tmp_path, LAKMUS_PRODUCTION="1", LAKMUS_DEBUG="1", DATABASE_URL="")
    for command in (
        [LAKMUS, "serve", "--port", "0"],
        [LAKMUS, "worker"],
        [LAKMUS, "manage", "check"],
        [sys.executable, "-c", "import config.wsgi"],
        [sys.executable, "-c", "import config.celery"],
    ):
        options = {"cwd": tmp_path, "env": server.environment, "text": True, "timeout": 120}
        refused = subprocess.run(command, capture_output=True, **options)
        named = sorted(line.split()[1] for line in refused.stderr.splitlines())
        assert (refused.returncode, named) == (
            1,
            sorted({*SAFE, "LAKMUS_DEBUG"} - {"LAKMUS_PRODUCTION"}),
        )


def test_djangos_deployment_check_is_clean_and_the_demo_is_refused(tmp_path):
    server = Server(tmp_path, **SAFE)
    checked = server.run("manage", "check", "--deploy", "--fail-level", "DEBUG")
    assert checked.stdout == "System check identified no issues (0 silenced).\n"
    assert "not run in production" in server.run("demo", check=False).stderr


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


class Containers(Server):
    """Each role in a process of its own, started as the compose file starts it."""

    def __init__(self, folder, **environment):
        self.port, self.processes = free_port(), []
        path = f"{LAKMUS.parent}{os.pathsep}{os.environ['PATH']}"
        own = {"PATH": path, "TMPDIR": str(folder), "LAKMUS_PORT": str(self.port)}
        super().__init__(folder, executable=DOCKER / "entrypoint", **own | environment)
        self.address = f"http://127.0.0.1:{self.port}"

    def __enter__(self):
        with (self.folder / "log").open("w") as log:
            for role in ("web", "worker", "worker", "scheduler"):
                options = {
                    "cwd": self.folder,
                    "env": self.environment,
                    "stdout": log,
                    "stderr": log,
                }
                self.processes.append(subprocess.Popen([self.executable, role], **options))
        return self

    def __exit__(self, *exception):
        for process in self.processes:
            process.terminate()
        self.statuses = [process.wait(60) for process in self.processes]

    def is_healthy(self, role):
        assert not any(p.poll() for p in self.processes), (self.folder / "log").read_text()
        return self.run("health", role, check=False).returncode == 0

    def get(self, path, key="", data=None, **headers):
        proxied = {"Host": "lakmus.example.org", "X-Forwarded-Proto": "https"}
        return super().get(path, key, data, **proxied | headers)

    def headers(self, path, sent):
        with closing(HTTPConnection("127.0.0.1", self.port)) as connection:
            connection.request("GET", path, headers=sent)
            return connection.getresponse().headers


def test_web_two_workers_and_scheduler_start_together_on_an_empty_database(
    tmp_path, postgres, redis
):
    services = {"DATABASE_URL": postgres.url, "REDIS_URL": redis.url, "LAKMUS_WORKERS": "1"}
    site, roles = Containers(tmp_path, **SAFE | services), ("web", "worker", "scheduler")
    assert not any(map(site.is_healthy, roles))
    with site:
        wait_for(lambda: all(map(site.is_healthy, roles)), 300)
        key = site.join("acme")
        upload = site.send("acme", key, (DATA / "clean.csv").read_bytes())
        assert site.finish("acme", key, upload)["status"] == "done"
        assert site.get("/static/lakmus.css")

        page = "/accounts/login/"
        assert site.headers(page, {})["Location"] == f"https://lakmus.example.org{page}"
        secure = site.headers(page, {"X-Forwarded-Proto": "https"})
        assert "max-age=31536000" in secure["Strict-Transport-Security"]
        assert "Secure" in secure["Set-Cookie"]

        redis.stop()
        assert not site.is_healthy("web")
        redis.start()
        wait_for(lambda: site.is_healthy("web"))
    assert site.statuses == [0] * 4

    log = (tmp_path / "log").read_text()
    lines = [json.loads(line) for line in log.splitlines()]
    assert {line.get("kind") for line in lines} >= {"import", "rate_group"}
    for secret in (key, postgres.password, redis.password, SAFE["LAKMUS_SECRET_KEY"]):
        assert secret not in log
