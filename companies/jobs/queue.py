"""Asking for work."""

import logging
from collections.abc import Iterable, Sequence
from functools import partial

from django.db import transaction

from companies.jobs.models import Job
from config.celery import app

logger = logging.getLogger(__name__)


def enqueue(kind: str, subject_ids: Iterable[int], parent: Job | None = None) -> list[Job]:
    """Write a job for each subject. Workers hear of them once the transaction commits."""
    jobs = Job.objects.bulk_create(
        Job(kind=kind, subject_id=subject_id, parent=parent) for subject_id in subject_ids
    )
    transaction.on_commit(partial(dispatch, jobs))
    return jobs


def dispatch(jobs: Sequence[Job]) -> None:
    try:
        for job in jobs:
            app.send_task("lakmus.run_job", (job.organisation_id, job.pk), ignore_result=True)
    except Exception:
        # The jobs are safe in the database, and the sweeper will send them again.
        logger.exception("The broker did not take a job")
