"""A real `lakmus serve` of the benchmark's own, used as its clients use it."""

import json
import secrets
import tempfile
import time
from argparse import ArgumentParser, Namespace
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any

import psutil
import psycopg
import redis

from benchmarks.measuring import Watch
from tests.support.servers import Server

_JOIN = """
from django.test import Client
from companies.accounts.models import User
from companies.organisations.models import ApiKey, Membership, Organisation, Role
from companies.organisations.scope import tenant

owner, browser = User.objects.create_user("owner@{slug}.example", None), Client()
with tenant(Organisation.objects.create(slug="{slug}", name="An invented region")):
    Membership.objects.create(user=owner, role=Role.OWNER)
    print(ApiKey.issue("benchmark")[1])
browser.force_login(owner)
print(browser.cookies.output(attrs=[], header=""))
"""


def add_service_options(parser: ArgumentParser) -> None:
    parser.add_argument(
        "--database", default="", help="a spare PostgreSQL database on this machine"
    )
    parser.add_argument("--redis", default="", help="a spare Redis database on this machine")


@contextmanager
def serving(given: Namespace) -> Iterator[tuple[Server, Watch]]:
    with (
        tempfile.TemporaryDirectory() as folder,
        Server(folder, DATABASE_URL=given.database, REDIS_URL=given.redis) as server,
    ):
        roots = {"lakmus": server.process.pid}
        if given.database:
            with psycopg.connect(given.database) as database:
                roots["PostgreSQL"] = psutil.Process(database.info.backend_pid).ppid()
        if given.redis:
            about: Any = redis.Redis.from_url(given.redis).info()
            roots["Redis"] = about["process_id"]
        watch = Watch(roots)
        yield server, watch
        print("Peak memory, MB:", ", ".join(f"{k} {v:.0f}" for k, v in watch.peaks.items()))


def wait_until(is_so: Callable[[], bool]) -> None:
    """Asks less and less often, so that asking does not slow the work, nor add over 2% to it."""
    started = time.perf_counter()
    while not is_so():
        time.sleep(max(0.05, (time.perf_counter() - started) / 50))


class Tenant:
    """A new organisation, with an API key and its owner's session."""

    def __init__(self, server: Server) -> None:
        self.server, self.slug = server, f"benchmark-{secrets.token_hex(4)}"
        joined = server.run("manage", "shell", "-v0", "-c", _JOIN.format(slug=self.slug))
        self.key, self.cookie = joined.stdout.split()

    def api(self, path: str) -> Any:
        return self.server.api(self.slug, self.key, path)

    def post(self, path: str, body: dict[str, Any]) -> Any:
        address, kind = f"/api/v1/orgs/{self.slug}/{path}", {"Content-Type": "application/json"}
        return json.loads(self.server.get(address, self.key, json.dumps(body).encode(), **kind))

    def page(self, path: str) -> str:
        """Raises on an error. Being sent to sign in is one."""
        page: str = self.server.get(f"/orgs/{self.slug}/{path}", Cookie=self.cookie).decode()
        if 'name="password"' in page:
            raise PermissionError("The session has ended.")
        return page

    def upload(self, content: bytes) -> dict[str, int]:
        """Returns its counts, once its ratings and alerts are visible."""
        address = f"imports/{self.server.send(self.slug, self.key, content)}/"
        outcome: dict[str, Any] = {}

        def has_ended() -> bool:
            outcome.update(self.api(address))
            return outcome["status"] in ("done", "failed")

        wait_until(has_ended)
        if outcome["status"] != "done":
            raise SystemExit(f"The import failed: {outcome}")
        counts: dict[str, int] = outcome["counts"]
        return counts
