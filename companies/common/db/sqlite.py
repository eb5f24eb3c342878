"""Bulk reads and writes for SQLite, which stores NaN as NULL. Use them through `bulk`."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any

import numpy as np
from django.db import connection
from django.db.models import Model

_ROWS_AT_ONCE = 2_000
_ROWS_IN_A_STATEMENT = 20


def listed(ids: Sequence[int]) -> str:
    return ",".join(f"{pk:d}" for pk in ids)


def select(compiler: Any) -> list[Any]:
    return [row for chunk in compiler.execute_sql() for row in chunk]


def insert(model: type[Model], columns: Mapping[str, np.ndarray]) -> None:
    """Insert the columns, several rows per statement: each statement reopens every index.

    OR FAIL leaves undoing to the transaction, so that no statement keeps a journal of its own.
    """
    quote, row = connection.ops.quote_name, f"({', '.join(['%s'] * len(columns))})"
    table, names = quote(model._meta.db_table), ", ".join(map(quote, columns))
    opening = f"INSERT OR FAIL INTO {table} ({names}) VALUES "
    with connection.cursor() as cursor:
        for cells in _blocks(list(columns.values())):
            whole, rest = np.split(cells, [len(cells) - len(cells) % _ROWS_IN_A_STATEMENT])
            for rows, count in ((whole, _ROWS_IN_A_STATEMENT), (rest, 1)):
                if len(rows):
                    parameters = rows.reshape(-1, count * len(columns)).tolist()
                    cursor.executemany(opening + ", ".join([row] * count), parameters)


def update(model: type[Model], columns: Mapping[str, np.ndarray], keys: Sequence[str]) -> None:
    quote, changed = connection.ops.quote_name, [name for name in columns if name not in keys]
    changes = ", ".join(f"{quote(name)} = %s" for name in changed)
    matches = " AND ".join(f"{quote(key)} = %s" for key in keys)
    statement = f"UPDATE OR FAIL {quote(model._meta.db_table)} SET {changes} WHERE {matches}"
    with connection.cursor() as cursor:
        for cells in _blocks([columns[name] for name in (*changed, *keys)]):
            cursor.executemany(statement, cells.tolist())


def _blocks(columns: Sequence[np.ndarray]) -> Iterator[np.ndarray]:
    # The driver looks for an adapter for each None and each bool, and for no number.
    columns = [values.astype(np.int8) if values.dtype == bool else values for values in columns]
    for start in range(0, len(columns[0]), _ROWS_AT_ONCE):
        slices = [values[start : start + _ROWS_AT_ONCE] for values in columns]
        yield np.stack(slices, axis=1, dtype=object)
