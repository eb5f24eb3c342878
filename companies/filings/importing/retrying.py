"""Decides whether a failed import may be retried."""

from django.utils.translation import gettext as _

from companies.filings.models import Import
from companies.jobs.models import Job, JobStatus


def obstacle(job: Job) -> str:
    """Return why an import cannot be retried, or "": it could overwrite later corrections."""
    unstored = Import.objects.filter(job=job, stored_at=None)
    later = Import.objects.filter(
        accepted_at__gt=unstored.values("accepted_at")[:1], refused=False, undone_at=None
    )
    if not later.exclude(stored_at=None, job__status=JobStatus.FAILED).exists():
        return ""
    return _(
        "Newer statements have come since, and this file could overwrite them. "
        "Open it under Imports and read it again, to see what it would change."
    )
