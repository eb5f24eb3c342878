"""The jobs that read an upload: its preview, and the import that stores it in one transaction."""

import json
from collections.abc import Callable
from dataclasses import asdict
from functools import partial
from math import isnan
from typing import Any, TypeVar

import numpy as np
import pandas as pd
from django.db import transaction
from django.utils import timezone

from companies.filings.importing.planning import Plan, make_plan
from companies.filings.importing.storing import store
from companies.filings.indicators import importable_indicators
from companies.filings.models import Company, Import, ImportNote, KeptFile, RememberedColumns
from companies.filings.signals import companies_changed
from companies.jobs.models import UNFINISHED, Job
from companies.jobs.running import NotYetError
from companies.organisations.bulk import insert_frame
from companies.organisations.reach import ids_in
from companies.readers.files import read_files
from companies.readers.options import ReadOptions
from companies.readers.reading import Reading, Source, UnreadableTableError
from companies.statements.comparatives import is_filing
from companies.statements.frames import SLOT
from companies.statements.notices import Level, Notice, UnreadableFileError, by_place
from companies.statements.notices import gettext_noop as _
from companies.statements.periods import period_code

PREVIEWED_LINES = ("1600", "1300", "1250", "2110", "2400")
_ROWS_PREVIEWED, _SOURCES_PREVIEWED = 10, 20

Outcome = TypeVar("Outcome")


def run_preview(job: Job) -> None:
    for upload in Import.objects.filter(pk=job.subject_id, job=job):
        outcome = _attempt(partial(_previewed, upload))
        with transaction.atomic():
            upload.organisation.lock()
            if not Import.objects.filter(pk=upload.pk, job=job, preview__isnull=True).exists():
                return
            if isinstance(outcome, UnreadableFileError):
                sources = [outcome.source] if isinstance(outcome, UnreadableTableError) else []
                upload.preview = _describe_sources(sources)
                _refuse(upload, outcome)
            else:
                upload.preview = _describe_sources(outcome[0].sources) | _describe_rows(outcome[1])
                _report(upload, *outcome)
            upload.save()


def run_import(job: Job) -> None:
    upload = Import.objects.get(pk=job.subject_id)
    # With several workers, a large file could otherwise overwrite its own later correction.
    waiting = Import.objects.filter(accepted_at__isnull=False, stored_at=None, refused=False)
    if waiting.filter(job__lt=job.pk, job__status__in=UNFINISHED).exists():
        raise NotYetError
    read = _attempt(partial(_read, upload))
    with transaction.atomic():
        upload.organisation.lock()
        upload.refresh_from_db()
        if upload.stored_at or upload.refused:
            return
        outcome = (
            read
            if isinstance(read, UnreadableFileError)
            else _attempt(partial(_planned, upload, *read))
        )
        if isinstance(outcome, UnreadableFileError):
            _refuse(upload, outcome)
        else:
            store_and_report(upload, outcome[0], outcome[1], job)
        upload.save()


def store_and_report(upload: Import, reading: Reading, plan: Plan, job: Job | None) -> None:
    company_ids = store(plan, upload)
    _report(upload, reading, plan)
    upload.stored_at = timezone.now()
    companies_changed.send(Import, company_ids=company_ids, job=job)


def _attempt(step: Callable[[], Outcome]) -> Outcome | UnreadableFileError:
    try:
        return step()
    except UnreadableFileError as error:
        return error


def _content(kept: KeptFile) -> bytes:
    with kept.content.open("rb") as file:
        content: bytes = file.read()
        return content


def _read(upload: Import) -> tuple[Reading, ReadOptions]:
    remembered = dict(
        RememberedColumns.objects.filter(reach=upload.reach).values_list("shape", "mapping")
    )
    chosen = upload.options.get("mappings", {})
    mappings = {
        shape: remembered.get(shape, {}) | chosen.get(shape, {}) for shape in remembered | chosen
    }
    options = ReadOptions.from_text(
        upload.options | {"mappings": mappings}, frozenset(importable_indicators())
    )
    files = [
        (f.name if upload.file_count > 1 else "", partial(_content, f)) for f in upload.files.all()
    ]
    reading = read_files(files, options)
    if any(remembered.get(source.shape) for source in reading.sources):
        template = _("Columns were matched as they were for an earlier file with the same headers.")
        reading.notices.append(Notice(Level.INFO, "remembered_columns", template))
    return reading, options


def _previewed(upload: Import) -> tuple[Reading, Plan]:
    return _planned(upload, *_read(upload))


def _planned(upload: Import, reading: Reading, options: ReadOptions) -> tuple[Reading, Plan]:
    reading = _within_reach(reading, upload.reach)
    plan = make_plan(
        reading.statements, upload.monitored, options.flows, accepted_at=upload.accepted_at
    )
    if not len(plan.statements):
        raise UnreadableFileError(plan.notices[0], "flows")
    return reading, plan


def _within_reach(reading: Reading, reach: str) -> Reading:
    """Skip the companies outside the reach, with the same notice whether or not they exist."""
    if not reach:
        return reading
    allowed = Company.objects.filter(pk__in=ids_in(reach)).values_list("identifier", flat=True)
    filings = reading.statements.filings
    is_theirs = filings["company"].isin(list(allowed)).to_numpy()
    template = _("You may not file for this company.")
    skipped = [
        reading.statements.notice(at, Level.SKIPPED, "out_of_reach", template)
        for at in np.flatnonzero(~is_theirs & ~filings.duplicated(["company", "file"])).tolist()
    ]
    if not is_theirs.any():
        raise UnreadableFileError(skipped[0])
    return Reading(
        reading.statements.take(is_theirs), [*reading.notices, *skipped], reading.sources
    )


def _refuse(upload: Import, error: UnreadableFileError) -> None:
    upload.refused, upload.needed_option = True, error.option
    ImportNote.of(error.notice, upload).save()


def _report(upload: Import, reading: Reading, plan: Plan) -> None:
    # Many files may each bring the same remark.
    remarks = {n.template: n for n in reading.notices if n.level is Level.INFO}
    notices = [
        *(n for n in reading.notices if n.level is not Level.INFO),
        *remarks.values(),
        *plan.notices,
    ]
    notes = [ImportNote.fields_of(notice) for notice in by_place(notices)]
    rows = pd.DataFrame(
        [note | {"values": json.dumps(note["values"], allow_nan=False)} for note in notes]
    )
    insert_frame(ImportNote, rows.assign(source_id=upload.pk))
    periods = plan.statements.filings["period"]
    periods = periods[rated] if (rated := is_filing(plan.statements)).any() else periods
    upload.first_period, upload.last_period = period_code(periods.min()), period_code(periods.max())
    for name, count in plan.counts.items():
        setattr(upload, name, count)
    upload.skipped = sum(notice.level is Level.SKIPPED for notice in notices)
    upload.warned = sum(notice.level is Level.WARNING for notice in notices)


def _describe_sources(sources: list[Source]) -> dict[str, Any]:
    """Describe the sources for the preview, counting tables of one shape and unit as one."""
    alike: dict[tuple, dict[str, Any]] = {}
    for source in sources:
        likeness = (source.kind, source.shape, *source.units)
        described = alike.setdefault(likeness, asdict(source) | {"count": 0})
        described["count"] += 1
    return {"sources": list(alike.values())[:_SOURCES_PREVIEWED]}


def _describe_rows(plan: Plan) -> dict[str, Any]:
    filings = plan.statements.filings
    one_for_each_period = filings.sort_values(SLOT).drop_duplicates(SLOT[:2])
    order = one_for_each_period.sort_values(
        ["file", "sheet", "row", "period"], ascending=[True, True, True, False]
    )
    first = plan.statements.take(np.asarray(order.index[:_ROWS_PREVIEWED]))
    rows = first.filings[["company", "name", "industry", "period", "comparative_of"]].to_dict(
        "records"
    )
    for index, row in enumerate(rows):
        amounts = (float(first.line(code)[index]) for code in PREVIEWED_LINES)
        row["amounts"] = [None if isnan(amount) else amount for amount in amounts]
    return {"companies": int(filings["company"].nunique()), "rows": rows}
