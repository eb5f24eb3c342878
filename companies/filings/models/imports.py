import uuid
from dataclasses import dataclass
from functools import cached_property

from django.conf import settings
from django.db import models
from django.utils.translation import gettext

from companies.jobs.models import UNFINISHED, Job, JobStatus
from companies.organisations.scope import TenantModel
from companies.statements.notices import Level, Notice, Place
from config.ui import formats


def _upload_path(upload: "Import", file_name: str) -> str:
    return f"{upload.organisation_id}/{uuid.uuid4()}"


@dataclass(frozen=True)
class Progress:
    status: JobStatus
    groups: int = 0
    groups_rated: int = 0
    crash: str = ""


class Import(TenantModel):
    """An uploaded file, which is kept, and what came of it."""

    file = models.FileField(upload_to=_upload_path)
    file_name = models.CharField(max_length=255)
    monitored = models.BooleanField(default=True)
    options = models.JSONField(default=dict)
    user = models.ForeignKey(settings.AUTH_USER_MODEL, models.SET_NULL, null=True, related_name="+")
    sender = models.CharField(max_length=254, blank=True)
    job = models.OneToOneField(Job, models.RESTRICT, null=True, related_name="+")
    created_at = models.DateTimeField(auto_now_add=True)

    stored_at = models.DateTimeField(null=True)
    refused = models.BooleanField(default=False)
    needed_option = models.CharField(max_length=20, blank=True)
    added = models.PositiveIntegerField(default=0)
    changed = models.PositiveIntegerField(default=0)
    unchanged = models.PositiveIntegerField(default=0)
    skipped = models.PositiveIntegerField(default=0)
    warned = models.PositiveIntegerField(default=0)
    new_companies = models.PositiveIntegerField(default=0)
    first_period = models.CharField(max_length=6, blank=True)
    last_period = models.CharField(max_length=6, blank=True)

    @cached_property
    def progress(self) -> Progress:
        """An import is done only when the ratings and alerts that it set off are visible."""
        assert self.job
        if self.refused:
            return Progress(JobStatus.FAILED)
        ratings = list(self.job.children.all())
        rated = sum(job.status == JobStatus.DONE for job in ratings)
        jobs = [self.job, *ratings]
        if self.job.status == JobStatus.QUEUED and not self.stored_at:
            return Progress(JobStatus.QUEUED)
        if any(job.status in UNFINISHED for job in jobs):
            return Progress(JobStatus.RUNNING, len(ratings), rated)
        crash = next((job.error for job in jobs if job.status == JobStatus.FAILED), "")
        return Progress(JobStatus.FAILED if crash else JobStatus.DONE, len(ratings), rated, crash)

    @property
    def is_finished(self) -> bool:
        return self.progress.status not in UNFINISHED


class ImportNote(TenantModel):
    """A `Notice`, stored so that each reader gets it in their own language."""

    source = models.ForeignKey(Import, models.CASCADE, related_name="notes")
    level = models.CharField(max_length=10)
    code = models.CharField(max_length=40)
    template = models.TextField()
    values = models.JSONField()
    sheet = models.TextField(blank=True)
    row = models.PositiveIntegerField(null=True)
    column = models.TextField(blank=True)
    company = models.TextField(blank=True)
    period = models.CharField(max_length=6, blank=True)

    class Meta:
        ordering = ["pk"]

    @classmethod
    def of(cls, notice: Notice, source: Import) -> "ImportNote":
        return cls(
            source=source,
            level=notice.level,
            code=notice.code,
            template=notice.template,
            values=dict(notice.values),
            company=notice.company,
            period=notice.period,
            **vars(notice.place),
        )

    @property
    def message(self) -> str:
        notice = Notice(Level(self.level), self.code, self.template, self.values)
        return notice.message(gettext, formats.amount)

    @property
    def place(self) -> str:
        return Place(self.sheet, self.row, self.column).describe(gettext)
