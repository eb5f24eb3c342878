"""Writes and reads any model's rows as JSON lines, which are the same on every database."""

import json
from base64 import b64encode
from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import islice
from math import isfinite
from typing import IO, Any

from django.db import connection, models
from django.db.models import Field, QuerySet

# Some rows hold megabytes.
_ROWS_AT_ONCE = 100
_AS_IN_JSON = (models.IntegerField, models.BooleanField, models.CharField, models.TextField)


def _spelled(value: Any) -> str:
    if isinstance(value, bytes | memoryview):
        return b64encode(value).decode()
    return value.isoformat() if hasattr(value, "isoformat") else str(value)


_encode = json.JSONEncoder(
    ensure_ascii=False, allow_nan=False, separators=(",", ":"), default=_spelled
).encode


def write_rows(rows: QuerySet, columns: Sequence[str], output: IO[bytes], named: bool) -> int:
    """Write a line for each row (an object if `named`, else an array), and return the count."""

    def line(row: Sequence[Any]) -> bytes:
        text = _encode(dict(zip(columns, row, strict=True)) if named else row)
        # Half a surrogate pair can only stand inside a string, where this is its JSON escape.
        return f"{text}\n".encode(errors="backslashreplace")

    count = 0
    for row in rows.order_by("pk").values_list(*columns).iterator(_ROWS_AT_ONCE):
        try:
            output.write(line(row))
        except ValueError:
            output.write(line([_within_json(cell) for cell in row]))
        count += 1
    return count


def _within_json(cell: Any) -> Any:
    return str(cell) if isinstance(cell, float) and not isfinite(cell) else cell


def insert_rows(model: type[models.Model], columns: Sequence[str], lines: Iterable[bytes]) -> None:
    """Store arrays that `write_rows` wrote as they are: no default, `save` or signal applies."""
    by_name = {field.attname: field for field in model._meta.concrete_fields}
    fields, quote = [by_name[name] for name in columns], connection.ops.quote_name
    target = f"{quote(model._meta.db_table)} ({', '.join(quote(str(f.column)) for f in fields)})"
    rows = _prepared(fields, lines)
    with connection.cursor() as cursor:
        if connection.vendor == "sqlite":
            marks = ", ".join(["%s"] * len(fields))
            # Given an iterator, Django would keep every row of it in memory.
            while batch := list(islice(rows, _ROWS_AT_ONCE)):
                cursor.executemany(f"INSERT INTO {target} VALUES ({marks})", batch)
            return
        with connection.wrap_database_errors, cursor.copy(f"COPY {target} FROM STDIN") as copy:
            for row in rows:
                copy.write_row(row)


def delete_rows(rows: QuerySet) -> int:
    """Delete rows in one statement, bypassing cascades and model guards. Return the count."""
    meta, quote = rows.model._meta, connection.ops.quote_name
    ids, parameters = rows.order_by().values("pk").query.sql_with_params()
    with connection.cursor() as cursor:
        statement = f"DELETE FROM {quote(meta.db_table)} WHERE {quote(meta.pk.column)} IN ({ids})"
        cursor.execute(statement, parameters)
        return cursor.rowcount


def _prepared(fields: Sequence[Field], lines: Iterable[bytes]) -> Iterator[list[Any]]:
    converters = [(at, convert) for at, f in enumerate(fields) if (convert := _converter(f))]
    for line in lines:
        row = json.loads(line)
        for at, convert in converters:
            if row[at] is not None:
                row[at] = convert(row[at])
        yield row


def _converter(field: Field) -> Callable[[Any], Any] | None:
    kind = getattr(field, "target_field", field)
    if type(kind).__module__.startswith("django.") and isinstance(kind, _AS_IN_JSON):
        return None
    if isinstance(kind, models.FloatField):
        return float
    if isinstance(kind, models.BinaryField):
        return kind.to_python
    return lambda value: field.get_db_prep_save(field.to_python(value), connection)
