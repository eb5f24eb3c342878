"""The API's rate limit across processes, and with Redis or SQLite in trouble."""

import multiprocessing
import signal
import sqlite3
import uuid
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor
from contextlib import closing
from urllib.error import HTTPError

import pytest

from companies.organisations.rate_limits import admit
from tests.support.migrated import migrated
from tests.support.servers import Server
from tests.tenants.test_rate_limits import statuses


@pytest.fixture
def in_files(settings):
    settings.REDIS_URL = ""


@pytest.fixture
def in_redis(settings, redis):
    settings.REDIS_URL = redis.url
    return redis


def test_redis_makes_room_as_requests_age(in_redis):
    assert [admit("a", 2), admit("a", 2)] == [0, 0]
    with in_redis.client() as client:
        (name,) = client.keys()
        for age, least, most in ((45, 5, 15), (15, 0, 0)):
            client.lset(name, -1, int(client.lindex(name, -1)) - 1000 * age)
            assert least <= admit("a", 2) <= most
        assert 0 < client.ttl(name) <= 60
    assert admit("a", 2) > 50


def admitted_in_threads(caller):
    with ThreadPoolExecutor(4) as threads:
        return list(threads.map(admit, [caller] * 300, [600] * 300)).count(0)


@pytest.mark.parametrize("store", ["in_files", "in_redis"])
def test_processes_and_threads_share_one_exact_count(request, store):
    request.getfixturevalue(store)
    with ProcessPoolExecutor(3, multiprocessing.get_context("fork")) as processes:
        assert sum(processes.map(admitted_in_threads, [uuid.uuid4().hex] * 3)) == 600


@pytest.mark.parametrize("fault", ["stopped", "frozen"])
def test_without_redis_requests_are_served_and_still_counted(world, settings, in_redis, fault):
    settings.LAKMUS_API_RATE_LIMIT = 2
    key = world.key_client()
    assert statuses(world, key, 1) == [200]
    if fault == "stopped":
        in_redis.stop()
    else:
        in_redis.process.send_signal(signal.SIGSTOP)
    assert statuses(world, key, 3) == [200, 200, 429]


def test_a_key_is_served_and_limited_while_sqlite_is_locked_for_writing(tmp_path):
    server = Server(tmp_path, LAKMUS_API_RATE_LIMIT="3", DATABASE_URL="", REDIS_URL="")
    with migrated(server):
        server.run("create-org", "acme", "--owner", "owner@acme.example")
        key = server.run("create-key", "acme").stdout.strip()
        with closing(sqlite3.connect(tmp_path / "home/lakmus.sqlite3", timeout=60)) as database:
            database.execute("BEGIN IMMEDIATE")
            assert [server.api("acme", key, "companies/")["count"] for _n in range(3)] == [0] * 3
            with pytest.raises(HTTPError) as refusal:
                server.api("acme", key, "companies/")
    assert refusal.value.code == 429
    assert 0 < int(refusal.value.headers["Retry-After"]) <= 60
