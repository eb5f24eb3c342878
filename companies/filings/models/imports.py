import uuid
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from django.db import models
from django.utils.translation import gettext

from companies.common.db.fields import DocumentField
from companies.common.ui import formats
from companies.jobs.models import UNFINISHED, Job, JobStatus
from companies.organisations.scope import TenantModel, active_reach
from companies.statements.notices import Level, Notice, Place


def _upload_path(kept: "KeptFile", file_name: str) -> str:
    return f"{kept.organisation_id}/{uuid.uuid4()}"


@dataclass(frozen=True)
class Progress:
    status: JobStatus
    # Rating jobs: one for a large peer group, or for several small ones.
    groups: int = 0
    groups_rated: int = 0
    crash: str = ""


class Import(TenantModel):
    """Some uploaded files, or a filing typed by hand, and what came of it.

    Until `accepted_at` it is only previewed, and its counts say what importing it would do.
    """

    confined_by = "reach"

    file_name = models.CharField(max_length=255, blank=True)
    file_count = models.PositiveIntegerField(default=0)
    monitored = models.BooleanField(default=True)
    options = DocumentField(default=dict)
    sender = models.CharField(max_length=254, blank=True)
    # The companies that a confined sender may file for.
    reach = models.TextField(blank=True, default=active_reach)
    job = models.OneToOneField(Job, models.RESTRICT, null=True, related_name="+")
    created_at = models.DateTimeField(auto_now_add=True)

    preview = DocumentField(null=True)
    accepted_at = models.DateTimeField(null=True)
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

    # What it changed about the companies themselves, for undoing.
    effects = DocumentField(default=dict)
    undone_at = models.DateTimeField(null=True)
    undone_by = models.CharField(max_length=254, blank=True)

    def __str__(self) -> str:
        if self.file_count > 1:
            more = {"name": self.file_name, "count": self.file_count - 1}
            return gettext("%(name)s and %(count)s more") % more
        return self.file_name if self.file_count else gettext("Typed by hand")

    @cached_property
    def progress(self) -> Progress:
        """Return the import's progress. It is done only once its ratings and alerts are visible."""
        if self.job is None:
            return Progress(JobStatus.DONE)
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

    @property
    def awaits_user(self) -> bool:
        is_previewed = self.progress.status == JobStatus.DONE or bool(self.needed_option)
        return is_previewed and self.accepted_at is None


class KeptFile(TenantModel):
    confined_by = "source__reach"

    source = models.ForeignKey(Import, models.CASCADE, related_name="files")
    name = models.CharField(max_length=255)
    content = models.FileField(upload_to=_upload_path)

    class Meta:
        ordering = ["pk"]


class RememberedColumns(TenantModel):
    """A user's corrections to what the headers of a table of this shape mean."""

    confined_by = "reach"

    shape = models.CharField(max_length=32)
    # A confined member's corrections must not change how anybody else's files are read.
    reach = models.TextField(blank=True, default=active_reach)
    mapping = DocumentField(default=dict)


class ImportNote(TenantModel):
    """A `Notice`, stored so that each reader gets it in their own language."""

    confined_by = "source__reach"

    source = models.ForeignKey(Import, models.CASCADE, related_name="notes")
    level = models.CharField(max_length=10)
    code = models.CharField(max_length=40)
    template = models.TextField()
    values = DocumentField()
    file = models.TextField(blank=True)
    sheet = models.TextField(blank=True)
    row = models.PositiveIntegerField(null=True)
    column = models.TextField(blank=True)
    company = models.TextField(blank=True)
    period = models.CharField(max_length=6, blank=True)

    class Meta:
        ordering = ["pk"]

    @classmethod
    def of(cls, notice: Notice, source: Import) -> "ImportNote":
        return cls(source=source, **cls.fields_of(notice))

    @staticmethod
    def fields_of(notice: Notice) -> dict[str, Any]:
        return {
            "level": notice.level.value,
            "code": notice.code,
            "template": notice.template,
            "values": {k: vars(v) if isinstance(v, Place) else v for k, v in notice.values.items()},
            "company": notice.company,
            "period": notice.period,
            **vars(notice.place),
        }

    @property
    def message(self) -> str:
        values = {k: Place(**v) if isinstance(v, dict) else v for k, v in self.values.items()}
        notice = Notice(Level(self.level), self.code, self.template, values)
        return notice.message(gettext, formats.amount)

    @property
    def place(self) -> str:
        return Place(self.sheet, self.row, self.column, self.file).describe(gettext)

    @property
    def whereabouts(self) -> str:
        period = formats.period(self.period) if self.period else ""
        return " · ".join(filter(None, (self.place, self.company, period)))
