"""Frames in and out of tenant tables, with no model instance for each row."""

from collections.abc import Iterator, Sequence
from typing import Any, TypeVar

import numpy as np
import pandas as pd
from django.db import IntegrityError, connection, transaction
from django.db.models import QuerySet
from django.db.models.expressions import RawSQL

from companies.organisations import postgresql, sqlite
from companies.organisations.scope import TenantModel, active_organisation

Value = TypeVar("Value")
_BATCH, _ID_BATCH = 10_000, 50_000


def batches(values: Sequence[Value], size: int = _BATCH) -> Iterator[Sequence[Value]]:
    """Pieces small enough for one statement's parameters on any database."""
    return (values[start : start + size] for start in range(0, len(values), size))


def id_batches(ids: Sequence[int]) -> Iterator[RawSQL]:
    """For `__in` lookups. Django takes longer over a list of ids than the database does."""
    return (RawSQL(_database().listed(batch), ()) for batch in batches(ids, _ID_BATCH))


def select_rows(rows: QuerySet, *columns: Any) -> list[Any]:
    """As the driver gives them, so that JSON is still text. Bytes come quicker than by Django."""
    compiler = rows.values_list(*columns).query.get_compiler(connection=connection)
    found: list[Any] = _database().select(compiler)
    return found


def select_frame(rows: QuerySet, **columns: str) -> pd.DataFrame:
    """A frame with a column for each keyword, holding the field that its value names."""
    compiler = rows.values_list(*columns.values()).query.get_compiler(connection=connection)
    found = _database().select(compiler)
    frame = pd.DataFrame(found, columns=list(columns))
    if not found:
        return frame
    # Django would convert row by row, which takes longer than the query.
    selected = [expression for expression, _sql, _alias in compiler.select]
    for at, (converters, expression) in compiler.get_converters(selected).items():
        cells = [row[at] for row in found]
        meanings: dict[Any, Any] = {cell: cell for cell in set(cells)}
        for convert in converters:
            meanings = {cell: convert(v, expression, connection) for cell, v in meanings.items()}
        frame[frame.columns[at]] = [meanings[cell] for cell in cells]
    return frame


def as_rows(instances: Sequence[TenantModel]) -> pd.DataFrame:
    """New instances, as a frame for `insert_frame`."""
    return pd.DataFrame(
        {
            field.column: field.get_db_prep_save(getattr(each, field.attname), connection)
            for field in each._meta.concrete_fields
            if field.name not in ("id", "organisation")
        }
        for each in instances
    )


@transaction.atomic(savepoint=False)
def insert_frame(model: type[TenantModel], frame: pd.DataFrame) -> None:
    """Insert a frame whose columns are the table's. NaN is stored as NULL."""
    if len(frame):
        _hold_organisation()
        _database().insert(model, _columns(frame))


@transaction.atomic(savepoint=False)
def update_frame(model: type[TenantModel], frame: pd.DataFrame) -> None:
    """Set the frame's columns in the rows whose ids are its index."""
    if len(frame):
        keys = _columns(frame.index.to_frame(name="id"))
        _database().update(model, _columns(frame) | keys, list(keys))


def tidy_tables() -> None:
    if connection.vendor == "postgresql" and not connection.in_atomic_block:
        postgresql.vacuum_grown_tables()


def _hold_organisation() -> None:
    """As a foreign key would: it must exist, and cannot be deleted until the rows are committed."""
    lock = " FOR KEY SHARE" if connection.vendor == "postgresql" else ""
    organisation = active_organisation()
    with connection.cursor() as cursor:
        cursor.execute(
            f"SELECT 1 FROM {organisation._meta.db_table} WHERE id = %s{lock}", [organisation.pk]
        )
        if not cursor.fetchone():
            raise IntegrityError("The organisation has been deleted.")


def _columns(frame: pd.DataFrame) -> dict[str, np.ndarray]:
    columns = {str(name): _values(column) for name, column in frame.items()}
    return columns | {"organisation_id": np.full(len(frame), active_organisation().pk)}


def _values(column: pd.Series) -> np.ndarray:
    """Unknown is NaN or None."""
    is_plain = isinstance(column.dtype, np.dtype) and column.dtype.kind in "biufO"
    return column.to_numpy() if is_plain else column.to_numpy(object, na_value=None)  # type: ignore[call-overload]


def _database() -> Any:
    return postgresql if connection.vendor == "postgresql" else sqlite
