"""Accepting a file. It is only kept here: a worker reads it."""

from typing import Any

from django.core.files import File
from django.db import transaction

from companies.filings.apps import IMPORT_JOB
from companies.filings.models import Import
from companies.jobs.queue import enqueue


def accept_upload(
    file: File, *, monitored: bool, sender: str, user_id: int | None = None, **options: Any
) -> Import:
    """`options` are those of `ReadOptions`, as text; an empty one leaves it to the file."""
    upload = Import(
        file_name=(file.name or "")[-255:],
        monitored=monitored,
        options={name: value for name, value in options.items() if value},
        sender=sender,
        user_id=user_id,
    )
    upload.claim_for_tenant()
    upload.file.save(upload.file_name, file, save=False)
    with transaction.atomic():
        upload.save()
        (upload.job,) = enqueue(IMPORT_JOB, [upload.pk])
        upload.save()
    return upload
