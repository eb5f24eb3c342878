"""Restores a backup, of this release or an earlier one, into either kind of database."""

import json
import shutil
import zlib
from contextlib import ExitStack
from io import BufferedReader
from pathlib import Path
from typing import IO, Any
from zipfile import BadZipFile, ZipFile

from django.core.exceptions import SuspiciousOperation, ValidationError
from django.core.files.storage import default_storage
from django.core.management import call_command
from django.db import DataError, IntegrityError, connection, transaction
from django.db.models import Exists, ForeignKey, Model, OuterRef
from django.utils.translation import gettext as _

from companies.common.home import secret_key_file
from companies.safekeeping import backing_up, schema
from companies.safekeeping.archives import (
    MANIFEST,
    ArchiveError,
    file_member,
    replacing,
    table_member,
)
from companies.safekeeping.rows import delete_rows, insert_rows

_DAMAGE = (
    *(BadZipFile, EOFError, NotImplementedError, zlib.error),
    *(LookupError, SuspiciousOperation, TypeError, ValidationError, ValueError),
)
# With no organisation and no user, the other tables hold only what migrating put there.
_ROOTS = ("organisations.organisation", "accounts.user")


def restore(path: Path) -> dict[str, Any]:
    """Restore a backup, all or nothing, and return its manifest."""
    try:
        with path.open("rb") as file, _opened(file) as archive, ExitStack() as undo:
            manifest = _manifest(archive)
            # SQLite can change its schema inside a transaction only with these checks put off.
            with connection.constraint_checks_disabled(), transaction.atomic():
                _refuse_unless_empty()
                _load_tables(archive, manifest)
                for name in manifest["files"]:
                    _put_file(archive, name, undo)
                call_command("migrate", interactive=False, verbosity=0, skip_checks=True)
            undo.pop_all()
            if backing_up.SECRET_KEY_MEMBER in archive.namelist():
                with replacing(secret_key_file()) as output:
                    output.write(archive.read(backing_up.SECRET_KEY_MEMBER))
    except _DAMAGE as error:
        raise _damaged(error) from error
    except (DataError, IntegrityError) as error:
        message = _("The database refuses the backup's rows, so nothing was restored: %s")
        raise ArchiveError(message % error) from error
    return manifest


def _damaged(cause: object) -> ArchiveError:
    return ArchiveError(_("The backup is damaged, so nothing was restored: %s") % cause)


def _opened(file: IO[bytes]) -> ZipFile:
    try:
        archive = ZipFile(file)
        if name := archive.testzip():
            raise _damaged(name)
    except (OSError, RuntimeError) as error:
        raise _damaged(error) from error
    return archive


def _manifest(archive: ZipFile) -> dict[str, Any]:
    manifest: dict[str, Any] = {}
    if MANIFEST in archive.namelist():
        manifest = dict(json.loads(archive.read(MANIFEST)))
    if manifest.get("format") != backing_up.FORMAT:
        raise ArchiveError(_("This file was not made by “lakmus backup”."))
    if manifest["format_version"] > backing_up.FORMAT_VERSION:
        raise ArchiveError(schema.LATER_RELEASE % manifest["lakmus_version"])
    return manifest


def _refuse_unless_empty() -> None:
    present = schema.models_as_of(schema.applied_migrations())
    if any(present[label]._base_manager.exists() for label in _ROOTS if label in present):
        raise ArchiveError(
            _("This installation has data. Restore into a new LAKMUS_HOME or an empty database.")
        )


def _load_tables(archive: ZipFile, manifest: dict[str, Any]) -> None:
    migrations = {(app, name) for app, name in manifest["migrations"]}
    models = schema.models_as_of(migrations)
    schema.migrate_to(migrations)
    _set_constraints("DEFERRED")
    for label, model in models.items():
        table, rows = manifest["tables"][label], model._base_manager.all()
        if rows.exists():
            delete_rows(rows)
        with archive.open(table_member(label)) as member:
            insert_rows(model, table["columns"], BufferedReader(member))  # type: ignore[type-var]
        if rows.count() != table["rows"]:
            raise _damaged(table_member(label))
        if table["last_id"]:
            schema.set_last_id(model, table["last_id"])
    connection.check_constraints()
    for model in models.values():
        _check_unconstrained_keys(model)
    # Later migrations could not alter a table whose checks are pending.
    _set_constraints("IMMEDIATE")


def _check_unconstrained_keys(model: type[Model]) -> None:
    """Check the foreign keys that have no database constraint, as in the largest tables."""
    for key in model._meta.concrete_fields:
        if isinstance(key, ForeignKey) and not key.db_constraint:  # type: ignore[attr-defined]
            target = key.related_model._base_manager.filter(pk=OuterRef(key.attname))
            naming = model._base_manager.filter(**{f"{key.attname}__isnull": False})
            if naming.filter(~Exists(target)).exists():
                raise IntegrityError(f"{model._meta.db_table}.{key.column}")


def _set_constraints(mode: str) -> None:
    if connection.vendor == "postgresql":
        with connection.cursor() as cursor:
            cursor.execute(f"SET CONSTRAINTS ALL {mode}")


def _put_file(archive: ZipFile, name: str, undo: ExitStack) -> None:
    path = Path(default_storage.path(name))
    if not path.exists():
        undo.callback(path.unlink, missing_ok=True)
    path.parent.mkdir(parents=True, exist_ok=True)
    with archive.open(file_member(name)) as member, replacing(path) as output:
        shutil.copyfileobj(member, output)
