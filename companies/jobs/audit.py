from django.utils.translation import gettext_lazy as _

from companies.audit.subjects import Subject, audited, choice
from companies.jobs.models import Job, JobStatus

_JOB = {"status": choice(_("Status"), JobStatus.choices)}

audited(Job, Subject("job", _("Job"), lambda job: f"#{job.pk} {job.kind}", _JOB, is_routine=True))
