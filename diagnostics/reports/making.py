"""The job that makes a report."""

from django.utils import timezone, translation
from django.utils.module_loading import import_string

from companies.common.pdf.document import Document
from companies.common.pdf.typesetting import render_pdf
from companies.filings.apps import IMPORT_JOB
from companies.jobs.models import UNFINISHED, Job
from companies.jobs.running import NotYetError
from companies.organisations.scope import active_organisation, tenant
from diagnostics.reports.kinds import KINDS
from diagnostics.reports.models import Report
from diagnostics.reports.refusals import RefusedError


def make_report(job: Job) -> None:
    unmade = Report.objects.filter(pk=job.subject_id, made_at=None, refusal="")
    report = unmade.first()
    if report is None:
        return
    # Whoever sends a file and then asks for a report means it to be of that file.
    if Job.objects.filter(kind=IMPORT_JOB, status__in=UNFINISHED, pk__lt=job.pk).exists():
        raise NotYetError
    with tenant(active_organisation(), report.reach), translation.override(report.language):
        try:
            document = import_string(KINDS[report.kind].composer)(
                report.period, **report.parameters
            )
        except RefusedError as refusal:
            unmade.update(refusal=str(refusal))
            return
        content = typeset(document)
    unmade.update(
        content=content,
        made_at=timezone.now(),
        period=document.period,
        methodology_version=document.methodology_version,
    )


def typeset(document: Document) -> bytes:
    """Render the document as PDF, in the name of the active organisation."""
    organisation = active_organisation()
    return render_pdf(document, organisation.name, organisation.is_demo)
