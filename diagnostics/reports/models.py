from django.conf import settings
from django.db import models
from django.utils.translation import gettext

from companies.common.db.fields import DocumentField
from companies.jobs.models import Job, JobStatus
from companies.jobs.refusals import Refusals
from companies.organisations.scope import TenantModel, active_reach
from diagnostics.reports.kinds import KINDS
from diagnostics.reports.naming import file_name


class Report(TenantModel):
    """A requested PDF report. `subject` says what it is about, and `refusal` why it was not made.

    Both are in `language`. It is made inside `reach`: a diagnosis for the whole group holds more
    than a confined member's.
    """

    confined_by = "reach"

    kind = models.CharField(max_length=20)
    subject = models.TextField()
    period = models.CharField(max_length=6, blank=True)
    parameters = DocumentField()
    language = models.CharField(max_length=8)
    reach = models.TextField(blank=True, default=active_reach)
    author = models.CharField(max_length=254)
    job = models.OneToOneField(Job, models.SET_NULL, null=True, related_name="+")
    created_at = models.DateTimeField(auto_now_add=True)

    content = models.BinaryField(null=True)
    made_at = models.DateTimeField(null=True)
    methodology_version = models.PositiveIntegerField(null=True)
    refusal = models.TextField(blank=True)

    class Meta:
        ordering = ["-pk"]

    @property
    def title(self) -> str:
        return str(KINDS[self.kind].title)

    @property
    def language_name(self) -> str:
        return dict(settings.LANGUAGES)[self.language]

    @property
    def file_name(self) -> str:
        about = self.parameters.get("company", self.subject)
        return file_name(self.kind, about, self.period, self.language)

    @property
    def status(self) -> JobStatus:
        if self.made_at:
            return JobStatus.DONE
        return JobStatus(self.job.status) if self.job and not self.refusal else JobStatus.FAILED

    @property
    def error(self) -> str:
        if self.refusal or self.status != JobStatus.FAILED or not self.job:
            return self.refusal
        template = gettext("The work stopped on an internal error: %(error)s")
        return template % {"error": self.job.error}


def listed_reports() -> models.QuerySet[Report]:
    return Report.objects.select_related("job").defer("content")


REFUSALS = Refusals(lambda: listed_reports().exclude(refusal=""), lambda report: report.refusal)
