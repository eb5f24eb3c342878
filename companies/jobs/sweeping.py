"""Recovers the jobs that a dead worker or an emptied broker dropped."""

import logging
from datetime import timedelta

from django.conf import settings
from django.db.models import F
from django.db.models.functions import Now

from companies.jobs.models import Job, JobStatus
from companies.jobs.queue import wake_workers
from companies.jobs.running import retry_or_fail
from companies.organisations.scope import across_tenants

MAX_MISSED_HEARTBEATS = 3
WORKER_LOST = "WorkerLostError: the worker was killed, or ran out of memory"

logger = logging.getLogger(__name__)


def sweep() -> None:
    """Requeue or fail jobs that missed three heartbeats, and wake a worker for queued ones.

    Counting misses, not timing them, makes an outage of any length one miss.
    """
    timeout = timedelta(seconds=1.5 * settings.LAKMUS_HEARTBEAT_SECONDS)
    with across_tenants():
        running = Job.objects.filter(status=JobStatus.RUNNING)
        overdue = running.filter(touched_at__lt=Now() - timeout)
        # Reading first spares SQLite's one write lock.
        if overdue.exists():
            overdue.update(touched_at=Now(), silences=F("silences") + 1)
        lost = running.filter(silences__gte=MAX_MISSED_HEARTBEATS)
        for job_id, slug in list(lost.values_list("pk", "organisation__slug")):
            fields = {"job_id": job_id, "organisation": slug}
            logger.error("The job's worker is lost", extra={"fields": fields})
            retry_or_fail(lost.filter(pk=job_id), WORKER_LOST)
        if Job.objects.filter(status=JobStatus.QUEUED).exists():
            wake_workers()
