"""Production mode, and the container's entry point run outside a container."""

import json
import os
import secrets
import subprocess
import sys
from contextlib import closing
from http.client import HTTPConnection

from tests.support.paths import DATA
from tests.support.production import DOCKER, SAFE
from tests.support.servers import LAKMUS, Server, wait_for
from tests.support.services import free_port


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
