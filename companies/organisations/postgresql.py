"""Writing many rows to PostgreSQL, with COPY. `bulk` is the way in."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
import pandas as pd
from django.db import connection
from django.db.models import Model

_ROWS_AT_ONCE = 2_000
_ROWS_WORTH_ANALYSING = 1_000
_ALSO_ANALYSED = ("id", "period", "is_current", "is_latest", "monitored", "withdrawn_at", "kind")
_INTEGERS = ("smallint", "integer", "bigint")


def insert(model: type[Model], columns: Mapping[str, np.ndarray]) -> None:
    table, owners = connection.ops.quote_name(model._meta.db_table), columns["organisation_id"]
    _copy(table, model, columns)
    if len(owners) >= _ROWS_WORTH_ANALYSING:
        _tell_the_planner(table, model, int(owners[0]), len(owners))


def _tell_the_planner(table: str, model: type[Model], organisation_id: int, added: int) -> None:
    """Until it next looks, PostgreSQL takes a new tenant for a few rows, and scans it in loops."""
    fields = (f for f in model._meta.concrete_fields if f.is_relation or f.name in _ALSO_ANALYSED)
    names = ", ".join(connection.ops.quote_name(str(field.column)) for field in fields)
    with connection.cursor() as cursor:
        query = f"EXPLAIN (FORMAT JSON) SELECT FROM {table} WHERE organisation_id = %s"
        cursor.execute(query, [organisation_id])
        if cursor.fetchone()[0][0]["Plan"]["Plan Rows"] < added / 2:
            cursor.execute(f"ANALYZE (SKIP_LOCKED) {table} ({names})")


def update(model: type[Model], columns: Mapping[str, np.ndarray], keys: Sequence[str]) -> None:
    quote = connection.ops.quote_name
    table, names = quote(model._meta.db_table), ", ".join(map(quote, columns))
    changes = ", ".join(f"{quote(n)} = given.{quote(n)}" for n in columns if n not in keys)
    matches = " AND ".join(f"{table}.{quote(key)} = given.{quote(key)}" for key in keys)
    with connection.cursor() as cursor:
        cursor.execute(f"CREATE TEMPORARY TABLE given AS SELECT {names} FROM {table} WITH NO DATA")
        _copy("given", model, columns)
        cursor.execute(f"UPDATE {table} SET {changes} FROM given WHERE {matches}")
        cursor.execute("DROP TABLE given")


def _copy(table: str, model: type[Model], columns: Mapping[str, np.ndarray]) -> None:
    known = {field.column: field.db_type(connection) for field in model._meta.concrete_fields}
    types = [str(known[name]).partition("(")[0] for name in columns]
    names = ", ".join(map(connection.ops.quote_name, columns))
    with (
        connection.wrap_database_errors,
        connection.cursor() as cursor,
        cursor.copy(f"COPY {table} ({names}) FROM STDIN (FORMAT BINARY)") as copy,
    ):
        copy.set_types(types)
        for start in range(0, len(columns["organisation_id"]), _ROWS_AT_ONCE):
            pieces = (values[start : start + _ROWS_AT_ONCE] for values in columns.values())
            for row in zip(*map(_cells, pieces, types), strict=True):
                copy.write_row(row)


def _cells(values: np.ndarray, kind: str) -> list[Any]:
    """Of the very type that the column has, as the binary format converts nothing."""
    if (unknown := pd.isna(values)).any():
        values = np.where(unknown, 0, values)
    cells = values.astype(np.int64) if kind in _INTEGERS else values
    found: list[Any] = (np.where(unknown, None, cells) if unknown.any() else cells).tolist()  # type: ignore[call-overload]
    return found
