"""The import job: read the file, and store all of its good rows or nothing."""

from django.conf import settings
from django.db import transaction
from django.utils import timezone
from django.utils.module_loading import import_string

from companies.filings.models import Import, ImportNote
from companies.filings.signals import companies_changed
from companies.filings.storing import store
from companies.jobs.models import Job
from companies.readers.files import Reading, read_file
from companies.readers.options import ReadOptions
from companies.statements.notices import Level, UnreadableFileError
from companies.statements.periods import period_code


def run_import(job: Job) -> None:
    upload = Import.objects.get(pk=job.subject_id)
    options = ReadOptions.from_text(upload.options, import_string(settings.LAKMUS_INDICATOR_KEYS)())
    outcome: Reading | UnreadableFileError
    try:
        with upload.file.open("rb") as file:
            outcome = read_file(file.read(), options)
    except UnreadableFileError as error:
        outcome = error

    with transaction.atomic():
        upload.organisation.lock()
        upload.refresh_from_db()
        if upload.stored_at or upload.refused:
            return
        if isinstance(outcome, Reading):
            _store(outcome, upload, job)
        else:
            upload.refused, upload.needed_option = True, outcome.option
            ImportNote.of(outcome.notice, upload).save()
        upload.save()


def _store(reading: Reading, upload: Import, job: Job) -> None:
    stored = store(reading.statements, upload)
    notices = [*stored.notices, *reading.notices]
    ImportNote.objects.bulk_create((ImportNote.of(n, upload) for n in notices), batch_size=1000)

    periods = reading.statements.filings["period"]
    upload.first_period, upload.last_period = period_code(periods.min()), period_code(periods.max())
    upload.added, upload.changed, upload.unchanged = stored.added, stored.changed, stored.unchanged
    upload.new_companies = stored.new_companies
    upload.skipped = sum(notice.level is Level.SKIPPED for notice in notices)
    upload.warned = sum(notice.level is Level.WARNING for notice in notices)
    upload.stored_at = timezone.now()
    companies_changed.send(Import, company_ids=stored.company_ids, job=job)
