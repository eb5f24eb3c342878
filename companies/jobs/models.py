from django.db import models
from django.utils.module_loading import import_string
from django.utils.translation import gettext_lazy as _

from companies.jobs.kinds import KINDS
from companies.organisations.scope import NOTHING, TenantModel


class JobStatus(models.TextChoices):
    QUEUED = "queued", _("Queued")
    RUNNING = "running", _("Running")
    DONE = "done", _("Done")
    FAILED = "failed", _("Failed")


UNFINISHED = (JobStatus.QUEUED, JobStatus.RUNNING)


class Job(TenantModel):
    """A background job. `kind` names the handler, and `subject_id` the row that it works on."""

    confined_by = NOTHING
    subject = refusal = ""

    kind = models.CharField(max_length=40)
    subject_id = models.BigIntegerField()
    parent = models.ForeignKey("self", models.CASCADE, null=True, related_name="children")
    status = models.CharField(max_length=10, choices=JobStatus, default=JobStatus.QUEUED)
    attempts = models.PositiveSmallIntegerField(default=0)
    # Runs that the database cut short, which are not counted as attempts.
    interruptions = models.PositiveSmallIntegerField(default=0)
    error = models.TextField(blank=True)
    # The request that set it off, for the logs.
    request_id = models.CharField(max_length=32, blank=True, default="")
    created_at = models.DateTimeField(auto_now_add=True)
    started_at = models.DateTimeField(null=True)
    # When its worker was last heard from, or the sweeper last counted a missed heartbeat.
    touched_at = models.DateTimeField(auto_now_add=True)
    # Heartbeats missed in a row.
    silences = models.PositiveSmallIntegerField(default=0)
    finished_at = models.DateTimeField(null=True)

    class Meta:
        indexes = [models.Index(fields=["status", "organisation"])]

    @property
    def title(self) -> str:
        return str(KINDS[self.kind].title) if self.kind in KINDS else self.kind

    @property
    def seconds(self) -> float | None:
        """Return how long the last attempt took, or None if it has not finished."""
        if self.started_at and self.finished_at:
            return (self.finished_at - self.started_at).total_seconds()
        return None

    def obstacle(self) -> str:
        """Return why the job may not be retried, or "" if it may."""
        if self.status != JobStatus.FAILED:
            return str(_("Only a failed job can be tried again."))
        path = KINDS[self.kind].obstacle if self.kind in KINDS else ""
        return import_string(path)(self) if path else ""
