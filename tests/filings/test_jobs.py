import re
import sqlite3
from dataclasses import replace
from datetime import timedelta

import psycopg
import pytest
from django.core.files.base import ContentFile
from django.db import OperationalError
from django.utils import timezone
from django.utils.html import escape

from companies.filings.models import Filing
from companies.jobs import fair_queue, queue, running
from companies.jobs.kinds import KINDS
from companies.jobs.models import Job
from companies.jobs.sweeping import MAX_MISSED_HEARTBEATS
from companies.jobs.tasks import run_job, sweep, work
from companies.organisations.scope import across_tenants
from diagnostics.reports.apps import REPORT_JOB
from diagnostics.reports.models import Report
from tests.support.builders import filing
from tests.support.world import run_jobs

troubles = []


def troubled_handler(job):
    if troubles:
        raise troubles.pop()


@pytest.fixture
def sent(monkeypatch):
    """The names of the tasks that reach the broker."""
    names = []
    monkeypatch.setattr(queue.app, "send_task", lambda name, **options: names.append(name))
    return names


@pytest.fixture
def chore(monkeypatch):
    """A kind of job that raises each of `troubles` in turn, and then succeeds."""
    kind = replace(KINDS["import"], handler=f"{__name__}.troubled_handler", obstacle="")
    monkeypatch.setitem(KINDS, "chore", kind)
    yield "chore"
    troubles.clear()


def age(world, **changes):
    with world.scope():
        Job.objects.update(touched_at=timezone.now() - timedelta(minutes=5), **changes)


def lose_workers(world, **changes):
    for _silence in range(MAX_MISSED_HEARTBEATS):
        age(world, status="running", **changes)
        sweep()


def test_a_job_is_sent_only_after_its_transaction_commits(
    world, sent, django_capture_on_commit_callbacks
):
    with django_capture_on_commit_callbacks(execute=True):
        world.upload([filing()], run=False)
        assert sent == []
    assert sent == ["lakmus.work"]


def test_an_upload_is_accepted_with_the_broker_down(
    world, monkeypatch, django_capture_on_commit_callbacks
):
    def refuse(*args, **kwargs):
        raise ConnectionRefusedError

    monkeypatch.setattr(queue.app, "send_task", refuse)
    with django_capture_on_commit_callbacks(execute=True):
        upload = world.upload([filing()], run=False)
    assert world.report(upload)["status"] == "queued"


def test_a_task_delivered_twice_runs_once(world):
    upload = world.upload([filing()])
    run_job(world.organisation.pk, upload.job_id)
    with world.scope():
        assert Job.objects.get(pk=upload.job_id).attempts == 1


def test_a_task_cannot_reach_another_tenants_job(world, rival):
    upload = world.upload([filing()], run=False)
    run_job(rival.organisation.pk, upload.job_id)
    assert world.report(upload)["status"] == "queued"


def test_the_sweeper_wakes_a_worker_only_while_jobs_wait(world, sent):
    sweep()
    assert sent == []
    world.upload([filing()], run=False)
    sweep()
    assert sent == ["lakmus.work"]


def test_work_repeated_after_a_worker_died_changes_nothing(world, sent):
    upload = world.upload([filing()])
    lose_workers(world)
    assert [job["status"] for job in world.listed("jobs/")] == ["queued"] * 2
    run_jobs()
    assert (world.report(upload)["status"], world.report(upload)["counts"]["added"]) == ("done", 1)
    with world.scope():
        assert Filing.objects.count() == 1


def test_one_long_silence_loses_no_worker_however_many_sweeps_see_it(world, sent):
    upload = world.upload([filing()], run=False)
    age(world, status="running")
    for _again in range(2 * MAX_MISSED_HEARTBEATS):
        sweep()
    assert (world.report(upload)["status"], sent) == ("running", [])


def test_a_job_that_keeps_killing_its_worker_fails(world, sent):
    upload = world.upload([filing()], run=False)
    lose_workers(world, attempts=running.MAX_ATTEMPTS)
    assert (world.report(upload)["status"], sent) == ("failed", [])


def test_organisations_take_turns(world, rival, chore, sent, monkeypatch):
    monkeypatch.setattr(fair_queue, "TIME_SLICE_SECONDS", 600)
    monkeypatch.setattr(fair_queue, "_last_served", {})
    for tenant, count in ((world, 200), (rival, 3)):
        with tenant.scope():
            queue.enqueue(chore, range(count))
    work()
    with across_tenants():
        order = list(Job.objects.order_by("started_at").values_list("organisation__slug", "status"))
    assert order == [("acme", "done"), ("rival", "done")] * 3 + [("acme", "done")] * 197


def test_a_job_that_must_wait_is_passed_over_and_calls_no_further_shift(world, sent):
    first = world.upload([filing()], run=False)
    age(world, status="running")
    second = world.upload([filing(cash=1)], run=False)
    work()
    assert [world.report(upload)["status"] for upload in (first, second)] == ["running", "queued"]
    assert (world.listed("jobs/")[0]["attempts"], sent) == (0, [])


def sqlite_error(name):
    error = sqlite3.OperationalError(name)
    error.sqlite_errorname = name
    return error


@pytest.mark.parametrize(
    ("cause", "times", "ending"),
    [
        (psycopg.OperationalError("the connection is lost"), 5, ("done", 1)),
        (psycopg.errors.AdminShutdown(), 5, ("done", 1)),
        (psycopg.errors.DeadlockDetected(), 5, ("done", 1)),
        (sqlite_error("SQLITE_BUSY"), 5, ("done", 1)),
        (psycopg.errors.DiskFull(), 5, ("failed", 3)),
        (sqlite_error("SQLITE_FULL"), 5, ("failed", 3)),
        (psycopg.errors.CrashShutdown(), 100, ("failed", 3)),
    ],
    ids=repr,
)
def test_only_the_databases_passing_troubles_cost_no_attempt(world, chore, cause, times, ending):
    error = OperationalError()
    error.__cause__ = cause
    troubles.extend([error] * times)
    with world.scope():
        queue.enqueue(chore, [1])
    run_jobs()
    assert [(job["status"], job["attempts"]) for job in world.listed("jobs/")] == [ending]


def test_the_page_shows_a_cause_as_text_without_secrets_and_retries(world, chore):
    troubles.extend([ValueError("<b>\0 at redis://:hunter2@cache")] * 6)
    with world.scope():
        one, _other = queue.enqueue(chore, [1, 2])
    run_jobs()
    page = world.page("jobs/", status="failed")
    assert page.count("ValueError: &lt;b&gt; at redis://:***@cache") == 2
    assert "Try again" in page
    assert "Try again" not in world.page("jobs/", "viewer")
    assert "No job has this status" in world.page("jobs/", status="done")

    assert "queued again: 1." in world.post(f"jobs/{one.pk}/retry/", {}, "analyst")
    assert "Only a failed job" in world.post(f"jobs/{one.pk}/retry/", {}, "analyst")
    assert "queued again: 1." in world.post("jobs/retry/", {}, "analyst")
    run_jobs()
    assert [(j["status"], j["error"]) for j in world.listed("jobs/")] == [("done", "")] * 2


def test_a_failed_import_is_not_retried_over_its_own_correction(world):
    failed = world.upload([filing(cash=1)], run=False)
    age(world, status="failed", error="OSError: the disk is full")
    world.upload([filing(cash=2)])
    refusal = world.call("post", f"jobs/{failed.job_id}/retry/", status=409)
    assert "Newer statements" in refusal["detail"]
    assert "Newer statements" in world.page("jobs/")


def test_a_failed_import_is_retried_if_the_later_one_failed_too(world):
    uploads = [world.upload([filing(cash=cash)], run=False) for cash in (1, 2)]
    age(world, status="failed", error="OSError: the disk is full")
    assert "queued again: 2." in world.post("jobs/retry/", {})
    run_jobs()
    assert [world.report(upload)["counts"]["changed"] for upload in uploads] == [0, 1]
    assert {job["subject"] for job in world.listed("jobs/", kind="import")} == {"statements.csv"}


def test_a_job_of_several_groups_says_how_many(world):
    world.upload([filing(name, industry=name) for name in ("10", "11", "12")])
    assert "Rating peer groups" in world.page("jobs/")
    assert world.listed("jobs/", kind="rate_group")[0]["subject"].endswith(", and 2 more")


def badges(world, **query):
    return re.findall(r'class="badge \w+">([^<]+)', world.page("jobs/", **query))


def test_a_job_whose_file_was_refused_is_not_shown_as_done(world):
    world.upload([filing()])
    cause = world.report(world.upload(b""))["errors"][0]["message"]
    assert badges(world) == ["Refused", "Done", "Done"]
    assert badges(world, status="done") == ["Done", "Done"]
    assert badges(world, status="refused") == ["Refused"]
    page = world.page("jobs/")
    assert escape(cause) in page
    assert re.findall(r"<span>(Done|Failed|Refused)</span><b>(\d+)", page) == [
        ("Done", "2"),
        ("Refused", "1"),
        ("Failed", "0"),
    ]
    assert [job["refusal"] for job in world.listed("jobs/")] == [cause, "", ""]


def test_nor_is_a_refused_preview_back_test_or_report(world):
    world.key_client().post(world.api_url("previews/"), {"file": ContentFile(b"", "empty.csv")})
    world.call("post", "backtests/", {}, 202)
    with world.scope():
        (job,) = queue.enqueue(REPORT_JOB, [0])
        Job.objects.filter(pk=job.pk).update(status="done")
        Report.objects.create(kind="pack", parameters={}, job=job, refusal="No company matches.")
    assert badges(world) == ["Refused"] * 3
    assert "There are no filings to test" in world.page("jobs/")
    assert "No company matches." in world.page("jobs/")
