"""Frames in and out of tenant tables, with no model instance for each row."""

from collections.abc import Iterator, Sequence
from typing import TypeVar

import pandas as pd
from django.db import connection
from django.db.models import QuerySet

from companies.organisations.scope import TenantModel, active_organisation
from companies.statements.frames import cells_of

Value = TypeVar("Value")
_BATCH = 10_000


def batches(values: Sequence[Value]) -> Iterator[Sequence[Value]]:
    """Pieces small enough for one statement's parameters on any database."""
    return (values[start : start + _BATCH] for start in range(0, len(values), _BATCH))


def select_frame(rows: QuerySet, **columns: str) -> pd.DataFrame:
    """A frame with a column for each keyword, holding the field that its value names."""
    return pd.DataFrame(list(rows.values_list(*columns.values())), columns=list(columns))


def insert_frame(model: type[TenantModel], frame: pd.DataFrame) -> None:
    """Insert a frame whose columns are the table's. NaN is stored as NULL."""
    frame = frame.assign(organisation_id=active_organisation().pk)
    quote = connection.ops.quote_name
    statement = (
        f"INSERT INTO {quote(model._meta.db_table)} ({', '.join(map(quote, frame.columns))}) "
        f"VALUES ({', '.join(['%s'] * frame.shape[1])})"
    )
    _execute_for_rows(statement, frame)


def update_frame(model: type[TenantModel], frame: pd.DataFrame) -> None:
    """Set the frame's columns in the rows whose ids are its index."""
    quote = connection.ops.quote_name
    changes = ", ".join(f"{quote(column)} = %s" for column in frame.columns)
    statement = (
        f"UPDATE {quote(model._meta.db_table)} SET {changes} WHERE id = %s AND organisation_id = %s"
    )
    keyed = frame.assign(id=frame.index, organisation_id=active_organisation().pk)
    _execute_for_rows(statement, keyed)


def _execute_for_rows(statement: str, frame: pd.DataFrame) -> None:
    with connection.cursor() as cursor:
        for start in range(0, len(frame), _BATCH):
            batch = frame.iloc[start : start + _BATCH]
            columns = (cells_of(column) for _name, column in batch.items())
            cursor.executemany(statement, list(zip(*columns, strict=True)))
