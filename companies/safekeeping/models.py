import uuid

from django.db import models

from companies.jobs.models import UNFINISHED, Job
from companies.organisations.scope import TenantModel


def _archive_path(export: "DataExport", file_name: str) -> str:
    return f"{export.organisation_id}/{uuid.uuid4()}"


class DataExport(TenantModel):
    """An archive of everything that the organisation holds. Only the latest one is kept."""

    author = models.CharField(max_length=254)
    job = models.OneToOneField(Job, models.RESTRICT, null=True, related_name="+")
    archive = models.FileField(upload_to=_archive_path, blank=True)
    size = models.BigIntegerField(default=0)
    created_at = models.DateTimeField(auto_now_add=True)

    class Meta:
        ordering = ["-pk"]

    @property
    def is_under_way(self) -> bool:
        return self.job is not None and self.job.status in UNFINISHED
