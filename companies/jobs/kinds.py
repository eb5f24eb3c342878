"""The registry of job kinds. Apps register theirs when they are ready."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass
from typing import TYPE_CHECKING

from django.apps import apps
from django.utils.module_loading import import_string
from django.utils.translation import gettext as _

if TYPE_CHECKING:
    from django.utils.functional import _StrOrPromise

    from companies.jobs.models import Job


@dataclass(frozen=True)
class Kind:
    handler: str
    title: "_StrOrPromise"
    subject: str
    obstacle: str
    further: str
    refusals: str


KINDS: dict[str, Kind] = {}


def register(
    kind: str,
    handler_path: str,
    title: "_StrOrPromise" = "",
    *,
    subject: str = "",
    obstacle: str = "",
    further: str = "",
    refusals: str = "",
) -> None:
    """Register a kind of job. Its handler takes the job, and must be safe to run twice.

    Only a worker imports the handler. `subject` is the model whose row names the job in lists. The
    other options are import paths. `obstacle` is a function that takes a failed job and returns why
    it may not be retried, or "". `further` is a function that takes jobs and counts each one's
    other subjects, by job id. `refusals` is a `Refusals`, for a handler that can reject its input.
    """
    KINDS[kind] = Kind(handler_path, title or kind, subject, obstacle, further, refusals)


def name_subjects(jobs: Iterable["Job"]) -> None:
    by_kind = defaultdict(list)
    for job in jobs:
        if job.kind in KINDS and KINDS[job.kind].subject:
            by_kind[KINDS[job.kind]].append(job)
    for kind, alike in by_kind.items():
        subjects = apps.get_model(kind.subject).objects.in_bulk({job.subject_id for job in alike})
        further = import_string(kind.further)(alike) if kind.further else {}
        for job in alike:
            job.subject = str(subjects.get(job.subject_id, ""))
            if job.pk in further:
                named = {"name": job.subject, "count": further[job.pk]}
                job.subject = _("%(name)s, and %(count)s more") % named
