"""Runs one job, and records how it ended."""

import logging
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress

from django.conf import settings
from django.db import Error as DatabaseError
from django.db import connection
from django.db.models import QuerySet
from django.db.models.functions import Now
from django.utils import timezone
from django.utils.module_loading import import_string

from companies.common import log_context
from companies.common.db.outages import is_transient
from companies.jobs.kinds import KINDS, register
from companies.jobs.models import Job, JobStatus
from companies.organisations.scope import active_organisation

__all__ = ["MAX_ATTEMPTS", "NotYetError", "register", "retry_or_fail", "run"]

MAX_ATTEMPTS = 3
# A job that itself brings the database down must end too.
MAX_INTERRUPTIONS = 20
_LONGEST_ERROR = 2000

logger = logging.getLogger(__name__)


class NotYetError(Exception):
    """Raised by a handler that must wait for another job. It costs the job no attempt."""


def run(job_id: int) -> bool:
    """Run a job of the active organisation. Return False if it is taken, finished or must wait."""
    queued = Job.objects.filter(pk=job_id, status=JobStatus.QUEUED)
    job = queued.first()
    if job is None:
        return False
    job.attempts, job.started_at = job.attempts + 1, timezone.now()
    claimed = queued.filter(attempts=job.attempts - 1).update(
        status=JobStatus.RUNNING,
        attempts=job.attempts,
        started_at=job.started_at,
        touched_at=Now(),
        silences=0,
    )
    if not claimed:
        return False
    slug = active_organisation().slug
    with log_context.binding(
        job_id=job.pk, kind=job.kind, organisation=slug, request_id=job.request_id
    ):
        return _attempt(job)


def retry_or_fail(jobs: QuerySet[Job], error: str) -> None:
    jobs.filter(attempts__gte=MAX_ATTEMPTS).update(
        status=JobStatus.FAILED, error=error, finished_at=timezone.now()
    )
    jobs.update(status=JobStatus.QUEUED, error=error)


def _attempt(job: Job) -> bool:
    row, started = Job.objects.filter(pk=job.pk), time.monotonic()
    # The sweeper may have given the job to another worker meanwhile.
    own = row.filter(started_at=job.started_at, status=JobStatus.RUNNING)
    refund = {"status": JobStatus.QUEUED, "attempts": job.attempts - 1}
    try:
        with _heartbeat(own):
            import_string(KINDS[job.kind].handler)(job)
    except NotYetError:
        _record(lambda: own.update(**refund, started_at=None))
        return False
    except Exception as error:
        if is_transient(error) and job.interruptions < MAX_INTERRUPTIONS:
            logger.warning("The database interrupted the job: %r", error)
            _record(lambda: own.update(**refund, interruptions=job.interruptions + 1))
        else:
            logger.exception("The job crashed", extra={"fields": {"attempt": job.attempts}})
            cause = log_context.scrub(f"{type(error).__name__}: {error}").replace("\0", "")
            _record(lambda: retry_or_fail(own, cause[:_LONGEST_ERROR]))
    else:
        _record(lambda: row.update(status=JobStatus.DONE, error="", finished_at=timezone.now()))
        logger.info(
            "The job is done", extra={"fields": {"ms": log_context.milliseconds_since(started)}}
        )
    return True


def _record(write: Callable[[], object]) -> None:
    """Write a job's outcome, retrying through an outage: unrecorded, it would look like a crash."""
    while True:
        try:
            write()
            return
        except DatabaseError as error:
            if not is_transient(error):
                raise
            connection.close()
            time.sleep(settings.LAKMUS_HEARTBEAT_SECONDS / 5)


@contextmanager
def _heartbeat(job: QuerySet[Job]) -> Iterator[None]:
    finished = threading.Event()

    def beat() -> None:
        while not finished.wait(settings.LAKMUS_HEARTBEAT_SECONDS):
            with suppress(DatabaseError):
                job.update(touched_at=Now(), silences=0)
            connection.close()

    threading.Thread(target=beat, daemon=True).start()
    try:
        yield
    finally:
        finished.set()
