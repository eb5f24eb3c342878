"""PostgreSQL and Redis going away under a running installation."""

import os
import signal
import time

import pytest

from tests.support.servers import wait_for
from tests.support.services import Postgres
from tests.support.world import PASSWORD
from tests.system.faults.sites import CORRECTED, FIRST, HEARTBEAT, Site, Visitor


@pytest.fixture(scope="module")
def _cluster():
    with Postgres() as server:
        yield server


@pytest.fixture
def postgres(_cluster):
    """Yield one server for all these tests. Each installation gets a database of its own."""
    yield _cluster
    if _cluster.process.poll() is not None:
        _cluster.start()


@pytest.fixture
def site(tmp_path, postgres, redis):
    with Site(tmp_path, DATABASE_URL=postgres.url, REDIS_URL=redis.url) as site:
        yield site
    for password in (postgres.password, redis.password):
        assert password not in (tmp_path / "server.log").read_text()


def test_redis_emptied_of_a_waiting_uploads_message(site, redis, clean):
    tenant, trap = site.tenant(), site.trap("import")
    upload = tenant.send(FIRST)
    workers = os.getpgid(trap.caught()[0])
    trap.release()
    tenant.finish(upload)
    with redis.client() as client:
        os.killpg(workers, signal.SIGSTOP)
        try:
            wait_for(lambda: client.info()["blocked_clients"] == 0)
            upload = tenant.send(CORRECTED)
            assert client.llen("celery") > 0
            client.flushall()
            assert tenant.status(upload) == "queued"
        finally:
            os.killpg(workers, signal.SIGCONT)
    assert tenant.finish(upload)["status"] == "done"
    assert tenant.outcome() == clean[CORRECTED]
    assert tenant.repeated_jobs() == []


def test_redis_stopped_while_every_worker_rates_and_restarted_empty(site, redis, clean):
    tenant, newcomer, trap = site.tenant(), site.tenant(), site.trap("rating", "hold")
    link = site.run("create-org", "other", "--owner", "owner@other.example").stdout.strip()
    first = tenant.send(FIRST)
    trap.caught(2)
    redis.stop()
    assert site.health() == (503, "broker unavailable")
    assert site.health("/livez") == (200, "ok")

    assert "Portfolio" in Visitor().accept(link)
    sign_in = f"{site.address}/accounts/login/"
    assert "Portfolio" in Visitor().submit(sign_in, login="owner@other.example", password=PASSWORD)
    refusals = [
        Visitor().submit(sign_in, login="owner@other.example", password="wrong") for _ in range(6)
    ]
    assert ["Too many" in page for page in refusals] == [False] * 5 + [True]

    trap.release()
    # The workers end their shifts, with nobody to tell.
    wait_for(lambda: sum("did not take" in line["message"] for line in site.log()) >= 2)
    uploads = {tenant: tenant.send(CORRECTED), newcomer: newcomer.send(FIRST)}
    redis.start()
    assert tenant.finish(first)["status"] == "done"
    assert [sender.finish(upload)["status"] for sender, upload in uploads.items()] == ["done"] * 2
    assert (tenant.outcome(), newcomer.outcome()) == (clean[CORRECTED], clean[FIRST])
    assert (site.health(), tenant.repeated_jobs()) == ((200, "ok"), [])


def test_an_upload_is_accepted_while_redis_hangs(site, redis, clean):
    tenant = site.tenant()
    redis.process.send_signal(signal.SIGSTOP)
    upload = tenant.send(FIRST)
    assert (tenant.status(upload), site.health()) == ("queued", (503, "broker unavailable"))
    redis.process.send_signal(signal.SIGCONT)
    assert tenant.finish(upload)["status"] == "done"
    assert tenant.outcome() == clean[FIRST]


def test_postgresql_restarted_more_often_than_a_job_has_attempts(site, postgres, clean):
    tenant, trap = site.tenant(), site.trap("import")
    upload = tenant.send(FIRST)
    for following in ("import", "import", "rating", None):
        trap.caught()
        postgres.stop()
        assert site.health() == (503, "database unavailable")
        trap.release()
        if following:
            trap = site.trap(following)
        else:
            # Long enough for every running job to have been given up, were silence timed.
            time.sleep(8 * HEARTBEAT)
        postgres.start()
    assert tenant.finish(upload)["counts"]["added"] == 39
    assert tenant.outcome() == clean[FIRST]
    assert (site.health(), tenant.repeated_jobs()) == ((200, "ok"), [])
    assert sum("interrupted" in line["message"] for line in site.log()) >= 4
