"""Exports everything that an organisation holds as one archive."""

import re
import tempfile
from collections.abc import Iterable, Iterator
from functools import partial
from typing import IO, Any
from zipfile import ZipFile

import pandas as pd
from django.core.files import File
from django.core.files.storage import default_storage
from django.db import models, transaction
from django.utils.module_loading import import_string

from companies.common.db.bulk import batches
from companies.common.db.snapshots import snapshot
from companies.common.home import lakmus_home
from companies.common.tables.frame_files import write_csv
from companies.filings.loading import load_as_filed
from companies.filings.models import Filing
from companies.jobs.models import Job
from companies.jobs.queue import enqueue
from companies.organisations.scope import active_organisation
from companies.safekeeping import archives
from companies.safekeeping.apps import EXPORT_JOB
from companies.safekeeping.models import DataExport
from companies.safekeeping.ownership import members_of, rows_of
from companies.safekeeping.rows import write_rows
from companies.safekeeping.unpacking import UNPACKINGS
from companies.statements.frames import map_distinct
from companies.statements.periods import period_code

FORMAT, FORMAT_VERSION = "lakmus-export", 1
_SECRET = re.compile(r"(^|_)(digest|password|salt|secret|token)s?($|_)")
# A letter's body holds its reader's unsubscribe link.
_WITHHELD = {"mail.letter": ("text", "html")}
# Named like a secret, but published so that anybody can check the frozen record.
_PUBLIC = {"programmes.programme": ("digest",)}
_FILING_COLUMNS = ["filing_id", "company", "industry", "period", "revision", "comparative_of"]


@transaction.atomic
def start_export(author: str) -> DataExport:
    active_organisation().lock()
    latest = DataExport.objects.first()
    if latest and latest.is_under_way:
        return latest
    export = DataExport.objects.create(author=author)
    (export.job,) = enqueue(EXPORT_JOB, [export.pk])
    export.save()
    return export


def run_export(job: Job) -> None:
    awaited = DataExport.objects.filter(pk=job.subject_id, archive="")
    for export in awaited.all():
        with tempfile.TemporaryFile(dir=lakmus_home()) as draft:
            write_export(draft)
            export.archive.save("", File(draft), save=False)
        with transaction.atomic():
            if awaited.update(archive=export.archive.name, size=export.archive.size):
                _delete_exports(DataExport.objects.filter(pk__lt=export.pk))
            else:
                export.archive.delete(save=False)


def _delete_exports(exports: models.QuerySet[DataExport]) -> None:
    for name in archives.stored_files([exports]):
        transaction.on_commit(partial(default_storage.delete, name))
    exports.delete()


def write_export(output: IO[bytes]) -> dict[str, Any]:
    """Write the active organisation's data to a zip, and return its manifest."""
    organisation = active_organisation()
    tables = [rows for rows in rows_of(organisation) if rows.model is not DataExport]
    with archives.new_archive(output) as archive, snapshot():
        files = archives.add_files(archive, archives.stored_files(tables))
        described = {
            rows.model._meta.label_lower: _add_table(archive, rows)
            for rows in (*tables, members_of(organisation))
        }
        _add_frames(archive, "statements", _amounts())
        for folder, path in UNPACKINGS.items():
            _add_frames(archive, folder, import_string(path)())
        contents = {"organisation": organisation.slug, "tables": described, **files}
        archives.add_manifest(archive, FORMAT, FORMAT_VERSION, contents)
    return contents


def _add_table(archive: ZipFile, rows: models.QuerySet) -> dict[str, Any]:
    label = rows.model._meta.label_lower
    names = [field.attname for field in rows.model._meta.concrete_fields]
    secret = {*filter(_SECRET.search, names), *_WITHHELD.get(label, ())}
    withheld = [name for name in names if name in secret and name not in _PUBLIC.get(label, ())]
    columns = [name for name in names if name not in withheld]
    with archives.new_member(archive, archives.table_member(label)) as member:
        count = write_rows(rows, columns, member, named=True)
    return {"rows": count, "columns": columns, "withheld": withheld}


def _add_frames(archive: ZipFile, folder: str, frames: Iterable[pd.DataFrame]) -> None:
    for number, frame in enumerate(frames, start=1):
        with archives.new_member(archive, f"{folder}/{number:03}.csv") as member:
            write_csv(frame, member)


def _amounts() -> Iterator[pd.DataFrame]:
    """Yield the filings' amounts as frames: no spreadsheet can read them packed, as stored."""
    ids = list(Filing.objects.order_by("pk").values_list("pk", flat=True))
    for batch in batches(ids):
        rows = Filing.objects.filter(pk__range=(batch[0], batch[-1])).order_by("pk")
        statements, in_force = load_as_filed(rows), list(rows.values_list("is_current", flat=True))
        described = statements.filings[_FILING_COLUMNS].assign(in_force=list(map(int, in_force)))
        for name in ("period", "comparative_of"):
            described[name] = map_distinct(described[name], lambda p: period_code(p) if p else "")
        yield pd.concat([described, statements.amounts], axis="columns")
