"""Doing the work, and recovering what a dead worker or an emptied broker dropped."""

import logging
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from datetime import timedelta

from django.db import DatabaseError, connection
from django.db.models import F, QuerySet
from django.utils import timezone
from django.utils.module_loading import import_string

from companies.jobs.models import UNFINISHED, Job, JobStatus
from companies.jobs.queue import dispatch
from companies.organisations.scope import across_tenants

MAX_ATTEMPTS = 3
HEARTBEAT = timedelta(seconds=10)
PRESUMED_LOST_AFTER = 4 * HEARTBEAT
_SECONDS_BEFORE_ASKING_AGAIN = 0.3

logger = logging.getLogger(__name__)
_handlers: dict[str, str] = {}


class NotYetError(Exception):
    """Raised by a handler whose turn has not come. It costs the job no attempt."""


def register(kind: str, handler_path: str) -> None:
    """A handler takes the job, and must be safe to run twice. Only a worker imports it."""
    _handlers[kind] = handler_path


def run(job_id: int) -> None:
    """Run a job of the organisation in scope, unless another worker has it or it is finished."""
    claimed = Job.objects.filter(pk=job_id, status=JobStatus.QUEUED).update(
        status=JobStatus.RUNNING, attempts=F("attempts") + 1, touched_at=timezone.now()
    )
    if not claimed:
        return
    job = Job.objects.get(pk=job_id)
    this_attempt = Job.objects.filter(pk=job_id, attempts=job.attempts, status=JobStatus.RUNNING)
    try:
        with _heartbeat(this_attempt):
            import_string(_handlers[job.kind])(job)
    except NotYetError:
        time.sleep(_SECONDS_BEFORE_ASKING_AGAIN)
        this_attempt.update(status=JobStatus.QUEUED, attempts=F("attempts") - 1)
        dispatch([job])
    except Exception as error:
        logger.exception("Job %s (%s) failed", job.pk, job.kind)
        _retry_or_fail(this_attempt, f"{type(error).__name__}: {error}")
        if job.attempts < MAX_ATTEMPTS:
            dispatch([job])
    else:
        Job.objects.filter(pk=job_id).update(
            status=JobStatus.DONE, error="", finished_at=timezone.now()
        )


def sweep() -> None:
    with across_tenants():
        silent = Job.objects.filter(
            status__in=UNFINISHED, touched_at__lt=timezone.now() - PRESUMED_LOST_AFTER
        )
        if not silent.exists():
            return
        _retry_or_fail(silent.filter(status=JobStatus.RUNNING), "WorkerLostError")
        lost = list(silent.order_by("pk"))
        silent.update(touched_at=timezone.now())
    dispatch(lost)


def _retry_or_fail(jobs: QuerySet[Job], error: str) -> None:
    jobs.filter(attempts__gte=MAX_ATTEMPTS).update(
        status=JobStatus.FAILED, error=error, finished_at=timezone.now()
    )
    jobs.update(status=JobStatus.QUEUED, error=error)


@contextmanager
def _heartbeat(job: QuerySet[Job]) -> Iterator[None]:
    finished = threading.Event()

    def beat() -> None:
        while not finished.wait(HEARTBEAT.total_seconds()):
            with suppress(DatabaseError):
                job.update(touched_at=timezone.now())
            connection.close()

    threading.Thread(target=beat, daemon=True).start()
    try:
        yield
    finally:
        finished.set()
