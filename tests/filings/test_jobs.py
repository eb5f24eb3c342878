from datetime import timedelta

import pytest
from django.utils import timezone

from companies.filings.models import Filing
from companies.jobs import queue, running
from companies.jobs.models import Job
from companies.jobs.tasks import run_job, sweep
from tests.builders import filing
from tests.world import run_jobs


@pytest.fixture
def sent(monkeypatch):
    """The ids of the jobs that reach the broker."""
    ids = []
    monkeypatch.setattr(queue.app, "send_task", lambda name, args, **options: ids.append(args[1]))
    return ids


def age(world, **changes):
    with world.scope():
        Job.objects.update(touched_at=timezone.now() - timedelta(minutes=5), **changes)


def test_a_job_is_sent_only_after_its_transaction_commits(
    world, sent, django_capture_on_commit_callbacks
):
    with django_capture_on_commit_callbacks(execute=True):
        upload = world.upload([filing()], run=False)
        assert sent == []
    assert sent == [upload.job_id]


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


def test_the_sweeper_sends_again_what_the_broker_dropped(world, sent):
    upload = world.upload([filing()], run=False)
    sweep()
    assert sent == []
    age(world)
    sweep()
    assert sent == [upload.job_id]


def test_work_repeated_after_a_worker_died_changes_nothing(world, sent):
    upload = world.upload([filing()])
    age(world, status="running")
    sweep()
    assert len(sent) == 2
    run_jobs()
    assert (world.report(upload)["status"], world.report(upload)["counts"]["added"]) == ("done", 1)
    with world.scope():
        assert Filing.objects.count() == 1


def test_a_job_that_keeps_killing_its_worker_fails(world, sent):
    upload = world.upload([filing()], run=False)
    age(world, status="running", attempts=running.MAX_ATTEMPTS)
    sweep()
    assert (world.report(upload)["status"], sent) == ("failed", [])
