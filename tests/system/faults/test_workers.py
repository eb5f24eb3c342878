"""Workers that die, crash, race and hear everything twice."""

import os
import re
import signal
from concurrent.futures import ThreadPoolExecutor

import pytest

from tests.support.builders import to_csv, varied
from tests.support.servers import wait_for
from tests.system.faults.sites import CORRECTED, FIRST, Site, Visitor

pytestmark = pytest.mark.stateful

DELIVER = """
from config.celery import app
from companies.organisations.models import Organisation
for _again in range(3):
    app.send_task("lakmus.run_job", (Organisation.objects.get(slug={slug!r}).pk, {job}))
    app.send_task("lakmus.work")
"""


def test_a_worker_killed_in_mid_import(site, clean):
    tenant, trap = site.tenant(), site.trap("import")
    upload = tenant.send(FIRST)
    (worker,) = trap.caught()
    assert (tenant.status(upload), tenant.listed("companies")) == ("running", [])
    os.kill(worker, signal.SIGKILL)

    assert tenant.finish(upload)["counts"]["added"] == 39
    assert tenant.outcome() == clean[FIRST]
    assert tenant.repeated_jobs() == [("import", 2)]


def test_a_worker_killed_in_mid_rating_never_shows_half_a_ranking(site, clean):
    tenant = site.tenant()
    tenant.finish(tenant.send(FIRST))
    trap = site.trap("rating")
    upload = tenant.send(CORRECTED)
    (worker,) = trap.caught()

    def groups_still_old():
        shown = tenant.outcome()["rankings"]
        old, new = (clean[content]["rankings"] for content in (FIRST, CORRECTED))
        assert shown.keys() == old.keys()
        assert all(rows in (old[key], new[key]) for key, rows in shown.items())
        return sum(rows == old[key] for key, rows in shown.items())

    assert groups_still_old() > 0
    os.kill(worker, signal.SIGKILL)
    wait_for(lambda: groups_still_old() == 0)
    assert tenant.finish(upload)["status"] == "done"
    assert tenant.outcome() == clean[CORRECTED]
    assert tenant.repeated_jobs() == [("rate_group", 2)]


def test_a_page_that_a_new_ranking_overtakes_shows_the_old_one_whole(site):
    tenant, visitor = site.tenant(), Visitor()
    visitor.accept(site.run("create-org", tenant.slug, "--owner", "owner@a.example").stdout.strip())
    tenant.finish(tenant.send(FIRST))

    def table():
        page = visitor.open(f"{site.address}/orgs/{tenant.slug}/rankings/?industry=24")
        return re.findall(r"<tbody>.*?</tbody>", page, re.DOTALL)

    old, trap = table(), site.trap("page")
    with ThreadPoolExecutor() as pool:
        overtaken = pool.submit(table)
        trap.caught()
        try:
            assert tenant.finish(tenant.send(CORRECTED))["status"] == "done"
        finally:
            trap.release()
    assert overtaken.result() == old != table()


def test_a_task_delivered_again_while_it_runs_and_afterwards(site, clean):
    tenant, trap = site.tenant(), site.trap("import")
    upload = tenant.send(FIRST)
    trap.caught()
    (job,) = tenant.listed("jobs")
    deliver = ("manage", "shell", "-c", DELIVER.format(slug=tenant.slug, job=job["id"]))
    site.run(*deliver)
    trap.release()
    assert tenant.finish(upload)["counts"]["added"] == 39
    site.run(*deliver)

    # This one's messages come after the repeated ones.
    assert tenant.finish(tenant.send(FIRST))["counts"]["unchanged"] == 39
    assert tenant.outcome() == clean[FIRST]
    assert tenant.repeated_jobs() == []


def test_conflicting_files_at_once_end_as_if_sent_in_turn(site, clean):
    tenant = site.tenant()
    with ThreadPoolExecutor() as pool:
        uploads = dict(
            zip(pool.map(tenant.send, [FIRST, CORRECTED] * 3), [FIRST, CORRECTED] * 3, strict=True)
        )
    reports = [tenant.finish(upload) for upload in uploads]
    assert {report["status"] for report in reports} == {"done"}
    assert sum(report["counts"]["added"] for report in reports) == 39

    last = next(job for job in tenant.listed("jobs") if job["kind"] == "import")["subject_id"]
    assert unnumbered(tenant.outcome()) == unnumbered(clean[uploads[last]])
    assert tenant.repeated_jobs() == []


def unnumbered(outcome):
    rows = (row for group in outcome["rankings"].values() for row in group)
    return [row | {"filing_revision": None} for row in rows], outcome["alerts"]


@pytest.mark.parametrize(
    ("action", "cause"), [("crash", "RuntimeError: an invented fault"), ("die", "WorkerLostError")]
)
def test_a_job_that_keeps_crashing_fails_with_its_cause_and_can_be_retried(
    site, clean, action, cause
):
    tenant, trap = site.tenant(), site.trap("import", action)
    upload = tenant.send(FIRST)
    report = tenant.finish(upload)
    assert (report["status"], len(trap.caught())) == ("failed", 3)
    assert cause in report["errors"][0]["message"]
    (job,) = tenant.listed("jobs")
    assert (job["status"], job["attempts"], tenant.listed("companies")) == ("failed", 3, [])
    logged = [line for line in site.log() if line.get("job_id") == job["id"]]
    assert [(line["level"], line["organisation"]) for line in logged] == [
        ("ERROR", tenant.slug)
    ] * 3

    trap.release()
    tenant.retry(job)
    assert tenant.finish(upload)["status"] == "done"
    assert tenant.outcome() == clean[FIRST]


def test_a_backlog_of_groups_does_not_hold_up_another_tenants_import(site):
    big, small, trap = site.tenant(), site.tenant(), site.trap("group", "hold")
    codes = [f"{division}.1" for division in range(10, 34)]
    backlog = big.send(to_csv([row for c in codes for row in varied(5, industry=c, prefix=c)]))
    assert len(set(trap.caught(2))) == 2
    upload = small.send(to_csv(varied(5)))
    trap.release()
    assert small.finish(upload)["status"] == big.finish(backlog)["status"] == "done"

    its_last_began = max(job["started_at"] for job in small.listed("jobs"))
    began_later = [job for job in big.listed("jobs") if job["started_at"] > its_last_began]
    assert began_later
    its_first_began = min(job["started_at"] for job in small.listed("jobs"))
    # Its own import, the two that were held, and at most one that began at the same moment.
    assert sum(job["started_at"] < its_first_began for job in big.listed("jobs")) <= 4


@pytest.mark.parametrize("point", ["import", "rating"])
def test_the_whole_server_killed_and_started_again(tmp_path, clean, point):
    site = Site(tmp_path)
    with site:
        tenant, trap = site.tenant(), site.trap(point)
        upload = tenant.send(FIRST)
        (worker,) = trap.caught()
        site.process.kill()
        # Its children would finish their work first, which a power cut does not allow.
        os.killpg(os.getpgid(worker), signal.SIGKILL)
    with site:
        assert tenant.finish(upload)["status"] == "done"
        assert tenant.outcome() == clean[FIRST]
        assert {attempts for _kind, attempts in tenant.repeated_jobs()} == {2}
