"""Enqueues and retries jobs, and wakes workers for them."""

import logging
from collections.abc import Iterable, Sequence
from functools import partial

from django.db import transaction

from companies.common import log_context
from companies.common.api.errors import ConflictError
from companies.jobs.celery_app import app
from companies.jobs.models import Job, JobStatus

# A woken worker takes job after job, so it is enough to wake each once.
_MOST_WAKEUPS = 16

logger = logging.getLogger(__name__)


def enqueue(kind: str, subject_ids: Iterable[int], parent: Job | None = None) -> list[Job]:
    """Write a job for each subject. Workers hear of them once the transaction commits."""
    request_id = log_context.bound().get("request_id", "")
    jobs = Job.objects.bulk_create(
        Job(kind=kind, subject_id=subject_id, parent=parent, request_id=request_id)
        for subject_id in subject_ids
    )
    transaction.on_commit(partial(dispatch, jobs))
    return jobs


@transaction.atomic
def retry(job: Job) -> None:
    """Requeue a failed job with its attempts reset, or raise `ConflictError`."""
    job.organisation.lock()
    job.refresh_from_db()
    if obstacle := job.obstacle():
        raise ConflictError(obstacle)
    job.status, job.attempts, job.interruptions = JobStatus.QUEUED, 0, 0
    job.error, job.started_at, job.finished_at = "", None, None
    job.save()
    transaction.on_commit(partial(dispatch, [job]))


def dispatch(jobs: Sequence[Job]) -> None:
    wake_workers(min(len(jobs), _MOST_WAKEUPS))


def wake_workers(count: int = 1) -> None:
    try:
        for _each in range(count):
            app.send_task("lakmus.work", ignore_result=True)
    except Exception as error:
        # The jobs are safe in the database, and the sweeper will wake a worker for them.
        logger.warning("The broker did not take a message: %r", error)
