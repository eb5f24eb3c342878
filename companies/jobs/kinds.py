"""What each kind of job is. Apps register theirs when they are ready."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass
from typing import TYPE_CHECKING

from django.apps import apps

if TYPE_CHECKING:
    from django.utils.functional import _StrOrPromise

    from companies.jobs.models import Job


@dataclass(frozen=True)
class Kind:
    handler: str
    title: "_StrOrPromise"
    subject: str
    obstacle: str


KINDS: dict[str, Kind] = {}


def register(
    kind: str,
    handler_path: str,
    title: "_StrOrPromise" = "",
    *,
    subject: str = "",
    obstacle: str = "",
) -> None:
    """A handler takes the job, and must be safe to run twice. Only a worker imports it.

    `subject` is the model whose row names the job in lists. `obstacle` is the path of a function
    that takes a failed job, and says why it may not be tried again, or gives "".
    """
    KINDS[kind] = Kind(handler_path, title or kind, subject, obstacle)


def name_subjects(jobs: Iterable["Job"]) -> None:
    by_model = defaultdict(list)
    for job in jobs:
        if job.kind in KINDS and KINDS[job.kind].subject:
            by_model[KINDS[job.kind].subject].append(job)
    for label, alike in by_model.items():
        subjects = apps.get_model(label).objects.in_bulk({job.subject_id for job in alike})
        for job in alike:
            job.subject = str(subjects.get(job.subject_id, ""))
