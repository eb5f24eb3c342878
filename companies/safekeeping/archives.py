"""The archive format of backups and exports: a zip of tables and stored files at one moment."""

import json
import os
import shutil
import tempfile
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from importlib.metadata import version
from io import BufferedWriter
from pathlib import Path
from typing import IO, Any
from zipfile import ZIP_DEFLATED, ZipFile

from django.core.files.storage import default_storage
from django.db.models import FileField, QuerySet
from django.utils import timezone

MANIFEST = "manifest.json"
_BUFFER = 2**20


class ArchiveError(Exception):
    """A failure to write or restore an archive. Its message is for the user."""


@contextmanager
def replacing(path: Path) -> Iterator[IO[bytes]]:
    """Yield a file that only its owner can read, and move it to `path` once it is complete."""
    with tempfile.TemporaryDirectory(prefix=".lakmus-", dir=path.parent) as folder:
        draft = Path(folder, "draft")
        draft.touch(mode=0o600)
        with draft.open("wb") as output:
            yield output
            output.flush()
            os.fsync(output.fileno())
        draft.replace(path)


def new_archive(output: IO[bytes]) -> ZipFile:
    return ZipFile(output, "w", ZIP_DEFLATED, compresslevel=1)


def new_member(archive: ZipFile, name: str) -> BufferedWriter:
    member: Any = archive.open(name, "w", force_zip64=True)
    return BufferedWriter(member, _BUFFER)


def table_member(label: str) -> str:
    return f"tables/{label}.jsonl"


def file_member(name: str) -> str:
    return f"files/{name}"


def stored_files(tables: Iterable[QuerySet]) -> set[str]:
    """Return the names of the stored files that these rows refer to."""
    return {
        name
        for rows in tables
        for field in rows.model._meta.concrete_fields
        if isinstance(field, FileField)
        for name in rows.values_list(field.attname, flat=True)
        if name
    }


def add_files(archive: ZipFile, names: Iterable[str]) -> dict[str, list[str]]:
    """Copy stored files into the archive, and return their part of the manifest."""
    listed: dict[str, list[str]] = {"files": [], "missing_files": []}
    for name in sorted(names):
        try:
            source = default_storage.open(name)
        except FileNotFoundError:
            listed["missing_files"].append(name)
            continue
        with source, new_member(archive, file_member(name)) as member:
            shutil.copyfileobj(source, member)
        listed["files"].append(name)
    return listed


def add_manifest(archive: ZipFile, kind: str, format_version: int, contents: dict) -> None:
    manifest = {
        "format": kind,
        "format_version": format_version,
        "lakmus_version": version("lakmus"),
        "created_at": timezone.now().isoformat(timespec="seconds"),
    }
    with new_member(archive, MANIFEST) as member:
        member.write(json.dumps(manifest | contents, indent=1, ensure_ascii=False).encode())
