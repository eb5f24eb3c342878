"""Chooses the next job fairly among organisations, however much each has queued."""

import time
from collections.abc import Collection

from django.db.models import Count, Min, Q

from companies.jobs import running
from companies.jobs.models import UNFINISHED, Job, JobStatus
from companies.jobs.queue import wake_workers
from companies.organisations.models import Organisation
from companies.organisations.scope import across_tenants, tenant

# Between time slices a worker can stop, or run a periodic task.
TIME_SLICE_SECONDS = 3

_last_served: dict[int, float] = {}


def work() -> None:
    """Run jobs for one time slice, then wake a worker to continue if any job ran."""
    ends, has_worked = time.monotonic() + TIME_SLICE_SECONDS, False
    passed_over: set[int] = set()
    while time.monotonic() < ends and (chosen := _next_job(passed_over)):
        if run_in_scope(*chosen):
            _last_served[chosen[0]], has_worked = time.monotonic(), True
        else:
            passed_over.add(chosen[1])
    if has_worked:
        wake_workers()


def run_in_scope(organisation_id: int, job_id: int) -> bool:
    organisation = Organisation.objects.filter(pk=organisation_id).first()
    if organisation is None:
        return False
    with tenant(organisation):
        return running.run(job_id)


def _next_job(passed_over: Collection[int]) -> tuple[int, int] | None:
    """Return the ids of the next organisation and of its oldest queued job, or None.

    The organisation with the fewest running jobs goes first, then the one that has waited longest.
    """
    with across_tenants():
        unfinished = Job.objects.filter(status__in=UNFINISHED).exclude(pk__in=passed_over)
        queues = unfinished.values_list("organisation").annotate(
            oldest=Min("pk", filter=Q(status=JobStatus.QUEUED)),
            workers=Count("pk", filter=Q(status=JobStatus.RUNNING)),
        )
        candidates = [
            (workers, _last_served.get(organisation_id, 0), oldest, organisation_id)
            for organisation_id, oldest, workers in queues
            if oldest
        ]
    if not candidates:
        return None
    *_priority, job_id, organisation_id = min(candidates)
    return organisation_id, job_id
