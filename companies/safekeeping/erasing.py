"""Deletes an organisation, with all its rows and stored files."""

import fcntl
import logging
import os
import shutil
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from django.core.files.storage import default_storage
from django.db import Error as DatabaseError
from django.db import IntegrityError, OperationalError, connection, transaction
from django.db.models import Field

from companies.accounts.models import User
from companies.audit.models import ActorKind
from companies.common.db.outages import is_transient
from companies.organisations.models import Organisation
from companies.organisations.scope import across_tenants
from companies.safekeeping.archives import stored_files
from companies.safekeeping.ownership import members_of_no_other, rows_of, tenant_models
from companies.safekeeping.rows import delete_rows

_TRIES = 5
_MARK = "erasing-"

logger = logging.getLogger(__name__)


def erase(organisation: Organisation, actor_kind: ActorKind, actor: str) -> None:
    """Delete an organisation, and the accounts that no other organisation refers to.

    Its audit log goes too, so the server's log records who did this.
    """
    with _marked(organisation.pk), _references_indexed(organisation.pk):
        for attempt in range(1, _TRIES + 1):
            try:
                files = _delete_all_rows(organisation)
                break
            except DatabaseError as error:
                # One of its jobs was writing at the same moment.
                if attempt == _TRIES or not (
                    is_transient(error) or isinstance(error, IntegrityError)
                ):
                    raise
        deleted = {"organisation": organisation.slug, "organisation_id": organisation.pk}
        fields = deleted | {"actor_kind": actor_kind.value, "actor": actor}
        logger.warning("The organisation is deleted", extra={"fields": fields})
        for name in files:
            default_storage.delete(name)
        # A crash can leave a file that no row names.
        _delete_folder(organisation.pk)


@transaction.atomic
def _delete_all_rows(organisation: Organisation) -> set[str]:
    """Delete the organisation's rows, and return the names of the stored files they referred to."""
    # Until the end, nobody can commit a row that refers to it.
    list(Organisation.objects.select_for_update().filter(pk=organisation.pk))
    tables = rows_of(organisation)
    files = stored_files(tables)
    leaving = list(members_of_no_other(organisation).values_list("pk", flat=True))
    # A many-to-many table finds its organisation through another, which must still be there.
    tables.sort(key=lambda rows: not rows.model._meta.auto_created)
    while sum(map(delete_rows, tables)):
        # A job that the first pass had to wait for may have added rows behind it.
        continue
    with across_tenants():
        User.objects.filter(pk__in=leaving).delete()
    return files


def finish_interrupted() -> None:
    """Remove what a killed deletion left.

    It relies on marker files alone: a folder with no organisation may belong to another database.
    """
    for mark in Path(default_storage.path("")).glob(f"{_MARK}[0-9]*"):
        with suppress(FileNotFoundError, BlockingIOError), mark.open("r+") as file:
            fcntl.flock(file, fcntl.LOCK_EX | fcntl.LOCK_NB)
            if not os.fstat(file.fileno()).st_nlink:
                continue
            pk = int(mark.name.removeprefix(_MARK))
            if not Organisation.objects.filter(pk=pk).exists():
                _delete_folder(pk)
            with suppress(OperationalError), _short_lock_timeout():
                _drop_indexes(pk)
                mark.unlink()


@contextmanager
def _marked(pk: int) -> Iterator[None]:
    """Hold a locked marker file during a deletion, and leave it behind unless that succeeds."""
    mark = Path(default_storage.path(f"{_MARK}{pk}"))
    mark.parent.mkdir(parents=True, exist_ok=True)
    while True:
        with mark.open("a") as file:
            fcntl.flock(file, fcntl.LOCK_EX)
            # Whoever held the lock before may have removed it.
            if os.fstat(file.fileno()).st_nlink:
                yield
                mark.unlink()
                return


def _delete_folder(pk: int) -> None:
    shutil.rmtree(default_storage.path(str(pk)), ignore_errors=True)


@contextmanager
def _short_lock_timeout() -> Iterator[None]:
    """Set a short lock timeout: behind a backup, each periodic run would block one more worker."""
    if connection.vendor != "postgresql":
        yield
        return
    with connection.cursor() as cursor:
        cursor.execute("SET lock_timeout = '1s'")
        try:
            yield
        finally:
            cursor.execute("RESET lock_timeout")


@contextmanager
def _references_indexed(pk: int) -> Iterator[None]:
    """Index, for the length of the block, the foreign keys left unindexed to keep imports quick.

    Otherwise the database would scan the referring table for each row that is deleted.
    """
    quote = connection.ops.quote_name
    _drop_indexes(pk)
    try:
        with connection.cursor() as cursor:
            for name, field in _indexes(pk).items():
                target = f"{quote(field.model._meta.db_table)} ({quote(str(field.column))})"
                cursor.execute(f"CREATE INDEX {_concurrently()} {name} ON {target}")
        yield
    finally:
        _drop_indexes(pk)


def _drop_indexes(pk: int) -> None:
    with connection.cursor() as cursor:
        for name in _indexes(pk):
            cursor.execute(f"DROP INDEX {_concurrently()} IF EXISTS {name}")


def _indexes(pk: int) -> dict[str, Field]:
    return {f"erasing_{pk}_{n}": field for n, field in enumerate(_unindexed_references())}


def _concurrently() -> str:
    """Return CONCURRENTLY on PostgreSQL, so that other organisations can write meanwhile."""
    return "CONCURRENTLY" if connection.vendor == "postgresql" else ""


def _unindexed_references() -> Iterator[Field]:
    for model in tenant_models():
        meta = model._meta
        whole = (i for i in (*meta.indexes, *meta.constraints) if not getattr(i, "condition", None))
        leading = {name for index in whole for name in getattr(index, "fields", ())[:1]}
        for field in meta.concrete_fields:
            is_indexed = getattr(field, "db_index", False) or field.unique or field.name in leading
            if getattr(field, "db_constraint", False) and not is_indexed:
                yield field
