"""Accepts uploaded files. They are only stored here: a worker reads them."""

from collections.abc import Mapping, Sequence
from typing import Any

from django.core.files import File
from django.db import transaction
from django.utils import timezone

from companies.filings.apps import IMPORT_JOB, PREVIEW_JOB
from companies.filings.models import Import, KeptFile, RememberedColumns
from companies.jobs.queue import enqueue
from companies.readers.options import ANY_SHAPE


def keep(files: Sequence[File]) -> list[KeptFile]:
    """Write the files to storage, which is too slow to do while holding the database's lock."""
    kept = [KeptFile(name=(file.name or "").replace("\0", "")[-255:]) for file in files]
    for row, file in zip(kept, files, strict=True):
        row.claim_for_tenant()
        row.content.save(row.name, file, save=False)
    return kept


@transaction.atomic
def accept_upload(
    files: Sequence[KeptFile],
    *,
    sender: str,
    monitored: bool = True,
    options: Mapping[str, Any] | None = None,
    preview: bool = False,
) -> Import:
    """Create an import and queue its job.

    `options` are those of `ReadOptions`, as text. An empty one is taken from the files.
    """
    upload = Import.objects.create(file_name=files[0].name, file_count=len(files), sender=sender)
    KeptFile.objects.bulk_create(
        KeptFile(source=upload, name=f.name, content=f.content.name) for f in files
    )
    _start(upload, PREVIEW_JOB if preview else IMPORT_JOB, monitored, options or {})
    return upload


def preview_again(earlier: Import, sender: str) -> Import:
    """Preview the kept files once more, to read them in another way."""
    return accept_upload(
        list(earlier.files.all()),
        sender=sender,
        monitored=earlier.monitored,
        options=earlier.options,
        preview=True,
    )


@transaction.atomic
def decide(upload: Import, monitored: bool, options: Mapping[str, Any], confirm: bool) -> bool:
    """Import a previewed upload, or preview it again.

    Return False if it was confirmed with options that no finished preview has shown.
    """
    upload.organisation.lock()
    upload.refresh_from_db()
    if upload.accepted_at:
        return True
    was_shown = (
        upload.preview is not None and not upload.refused and _stated(options) == upload.options
    )
    if not (confirm and was_shown):
        _start(upload, PREVIEW_JOB, monitored, options)
        return not confirm
    for shape, mapping in upload.options.get("mappings", {}).items():
        if shape != ANY_SHAPE:
            remembered, _new = RememberedColumns.objects.get_or_create(
                shape=shape, reach=upload.reach
            )
            remembered.mapping |= mapping
            remembered.save()
    _start(upload, IMPORT_JOB, monitored, options)
    return True


@transaction.atomic
def discard(upload: Import) -> None:
    """Forget an upload that was only previewed. A file that another import shares is kept."""
    upload.organisation.lock()
    files = [kept.content for kept in upload.files.all()]
    if Import.objects.filter(pk=upload.pk, accepted_at=None).delete()[0]:
        shared = set(
            KeptFile.objects.filter(content__in=[f.name for f in files]).values_list(
                "content", flat=True
            )
        )
        for file in (file for file in files if file.name not in shared):
            transaction.on_commit(lambda file=file: file.delete(save=False))  # type: ignore[misc]


def _stated(options: Mapping[str, Any]) -> dict[str, Any]:
    return {name: value for name, value in options.items() if value}


def _start(upload: Import, kind: str, monitored: bool, options: Mapping[str, Any]) -> None:
    upload.monitored, upload.options = monitored, _stated(options)
    upload.refused, upload.needed_option, upload.preview = False, "", None
    upload.accepted_at = timezone.now() if kind == IMPORT_JOB else None
    upload.notes.all().delete()
    (upload.job,) = enqueue(kind, [upload.pk])
    upload.save()
