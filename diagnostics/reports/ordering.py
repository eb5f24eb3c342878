"""Creates a report and queues its job, for the pages and the API alike."""

from typing import Any

from django.db import transaction
from django.utils import translation

from companies.filings.models import Company
from companies.jobs.queue import enqueue
from diagnostics.programmes.models import Programme
from diagnostics.reports.apps import REPORT_JOB
from diagnostics.reports.kinds import DIAGNOSIS, PACK, PROTOCOL
from diagnostics.reports.models import Report
from diagnostics.reports.pack.selection import FILTERS, describe_selection


@transaction.atomic
def order_report(
    kind: str, subject: str, period: str, language: str, author: str, **parameters: Any
) -> Report:
    report = Report.objects.create(
        kind=kind,
        subject=subject,
        period=period,
        parameters=parameters,
        language=language,
        author=author,
    )
    (report.job,) = enqueue(REPORT_JOB, [report.pk])
    report.save(update_fields=["job"])
    return report


def order_diagnosis(company: Company, period: str, language: str, author: str) -> Report:
    return order_report(
        DIAGNOSIS, str(company), period, language, author, company=company.identifier
    )


def order_pack(period: str, language: str, author: str, **given: str) -> Report:
    filters = {name: given[name] for name in FILTERS if given.get(name)}
    with translation.override(language):
        subject = describe_selection(filters)
    return order_report(PACK, subject, period, language, author, **filters)


def order_protocol(programme: Programme, language: str, author: str) -> Report:
    period = programme.terms.period
    return order_report(PROTOCOL, str(programme), period, language, author, programme=programme.pk)
