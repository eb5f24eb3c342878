"""Bulk reads and writes for PostgreSQL. Use them through `bulk`."""

from collections.abc import Iterable, Mapping, Sequence
from typing import Any

import numpy as np
import psycopg
from django.core.exceptions import EmptyResultSet
from django.db import connection
from django.db.backends.utils import CursorDebugWrapper, CursorWrapper
from django.db.models import Model

from companies.common.db import binary_copy

_ROWS_WORTH_ANALYSING, _PAGES_WORTH_VACUUMING = 1_000, 500
_IDS_WORTH_A_SCAN = 20_000
# So that what a large change sorts and hashes stays in memory, until its transaction ends.
_MORE_MEMORY = "SET LOCAL work_mem = '64MB'"
_ALSO_ANALYSED = (
    *("id", "period", "is_current", "is_latest", "monitored", "division"),
    *("withdrawn_at", "kind", "state", "is_ongoing"),
)
_GROWN = """
SELECT relname FROM pg_class WHERE oid = ANY(%s::regclass[])
AND pg_relation_size(oid) / current_setting('block_size')::int - relallvisible > %s
"""


def listed(ids: Sequence[int]) -> str:
    """Return the ids as SQL for `IN`: an `unnest` subquery, unless they are worth a scan.

    The planner weighs each item of a plain list, and then scans the table for them.
    """
    items = ",".join(f"{pk:d}" for pk in ids)
    return items if len(ids) > _IDS_WORTH_A_SCAN else f"SELECT unnest('{{{items}}}'::bigint[])"


def select(compiler: Any) -> list[Any]:
    """Run a query in binary format, which Django's cursors lack: as text, bytes come in hex."""
    try:
        query = connection.ops.compose_sql(*compiler.as_sql())  # type: ignore[attr-defined]
    except EmptyResultSet:
        return []
    connection.ensure_connection()
    binary = psycopg.Cursor(connection.connection)
    binary.format = psycopg.pq.Format.BINARY
    wrapper = CursorDebugWrapper if connection.queries_logged else CursorWrapper
    with wrapper(binary, connection) as cursor:
        cursor.execute(query)
        rows, width = cursor.fetchall(), compiler.col_count
    # An ordering can add columns of its own.
    return [row[:width] for row in rows] if rows and len(rows[0]) > width else rows


def vacuum_tables_that_grew(models: Iterable[type[Model]]) -> None:
    """Vacuum the tables that grew, so that an index-only scan can count their new rows.

    Autovacuum may be late, or off.
    """
    with connection.cursor() as cursor:
        cursor.execute(_GROWN, [[model._meta.db_table for model in models], _PAGES_WORTH_VACUUMING])
        for (table,) in cursor.fetchall():
            cursor.execute(f"VACUUM (SKIP_LOCKED) {connection.ops.quote_name(table)}")


def insert(model: type[Model], columns: Mapping[str, np.ndarray]) -> None:
    table, organisation_ids = (
        connection.ops.quote_name(model._meta.db_table),
        columns["organisation_id"],
    )
    _copy(table, model, columns)
    if len(organisation_ids) >= _ROWS_WORTH_ANALYSING:
        _analyse_if_underestimated(table, model, int(organisation_ids[0]), len(organisation_ids))


def _analyse_if_underestimated(
    table: str, model: type[Model], organisation_id: int, added: int
) -> None:
    """Run ANALYZE if the planner underestimates the tenant's rows.

    Until then, PostgreSQL takes a new tenant for a few rows, and scans it in loops.
    """
    fields = (f for f in model._meta.concrete_fields if f.is_relation or f.name in _ALSO_ANALYSED)
    names = ", ".join(connection.ops.quote_name(str(field.column)) for field in fields)
    with connection.cursor() as cursor:
        cursor.execute(_MORE_MEMORY)
        query = f"EXPLAIN (FORMAT JSON) SELECT FROM {table} WHERE organisation_id = %s"
        cursor.execute(query, [organisation_id])
        if cursor.fetchone()[0][0]["Plan"]["Plan Rows"] < added / 2:
            cursor.execute("SET LOCAL default_statistics_target = 20")
            cursor.execute(f"ANALYZE (SKIP_LOCKED) {table} ({names})")


def update(model: type[Model], columns: Mapping[str, np.ndarray], keys: Sequence[str]) -> None:
    """Update rows by `keys`. A key that all rows share is stated once, so an index can use it."""
    shared = {key: columns[key][:1].tolist()[0] for key in keys if _is_constant(columns[key])}
    given = {name: values for name, values in columns.items() if name not in shared}
    quote = connection.ops.quote_name
    table, names = quote(model._meta.db_table), ", ".join(map(quote, given))
    changes = ", ".join(f"{quote(n)} = given.{quote(n)}" for n in given if n not in keys)
    matches = " AND ".join(
        f"{table}.{quote(key)} = {'%s' if key in shared else 'given.' + quote(key)}" for key in keys
    )
    with connection.cursor() as cursor:
        cursor.execute(f"CREATE TEMPORARY TABLE given AS SELECT {names} FROM {table} WITH NO DATA")
        _copy("given", model, given)
        cursor.execute(_MORE_MEMORY)
        statement = f"UPDATE {table} SET {changes} FROM given WHERE {matches}"
        cursor.execute(statement, list(shared.values()))
        cursor.execute("DROP TABLE given")


def _is_constant(values: np.ndarray) -> bool:
    return bool((values == values[0]).all())


def _copy(table: str, model: type[Model], columns: Mapping[str, np.ndarray]) -> None:
    known = {field.column: field.db_type(connection) for field in model._meta.concrete_fields}
    types = [str(known[name]).partition("(")[0] for name in columns]
    names = ", ".join(map(connection.ops.quote_name, columns))
    with (
        connection.wrap_database_errors,
        connection.cursor() as cursor,
        cursor.copy(f"COPY {table} ({names}) FROM STDIN (FORMAT BINARY)") as copy,
    ):
        for chunk in binary_copy.encode_chunks(
            list(columns.values()), types, connection.connection
        ):
            copy.write(chunk)
