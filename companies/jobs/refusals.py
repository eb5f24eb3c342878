"""Finds jobs that finished but rejected their input, as their subjects' rows record."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import Any

from django.db.models import F, Q, QuerySet
from django.utils.module_loading import import_string

from companies.jobs.kinds import KINDS
from companies.jobs.models import Job, JobStatus


@dataclass(frozen=True)
class Refusals:
    """A job kind's refusals: `rows` returns a row for each, and `job` is the path to its job."""

    rows: Callable[[], QuerySet]
    cause: Callable[[Any], str]
    job: str = "job"

    def with_job_ids(self) -> QuerySet:
        return self.rows().annotate(refused_job=F(self.job)).filter(refused_job__isnull=False)


def is_refused() -> Q:
    anywhere = Q()
    for refusals in _of(KINDS):
        anywhere |= Q(pk__in=refusals.with_job_ids().values("refused_job"))
    return Q(status=JobStatus.DONE) & anywhere


def explain_refusals(jobs: Iterable[Job]) -> None:
    done = {job.pk: job for job in jobs if job.status == JobStatus.DONE}
    for refusals in _of(job.kind for job in done.values()):
        for row in refusals.with_job_ids().filter(refused_job__in=done):
            done[row.refused_job].refusal = refusals.cause(row)


def _of(kinds: Iterable[str]) -> list[Refusals]:
    paths = {KINDS[kind].refusals for kind in kinds if kind in KINDS}
    return [import_string(path) for path in sorted(paths) if path]
