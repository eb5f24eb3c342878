"""Reads many rows as tuples or a frame, with no model instance for each."""

from collections.abc import Iterator, Sequence
from typing import Any, TypeVar

import pandas as pd
from django.db import connection
from django.db.models import QuerySet
from django.db.models.expressions import RawSQL

from companies.common.db import postgresql, sqlite

Value = TypeVar("Value")
_BATCH, _ID_BATCH = 10_000, 50_000


def batches(values: Sequence[Value], size: int = _BATCH) -> Iterator[Sequence[Value]]:
    """Split values into batches small enough for one statement's parameters on any database."""
    return (values[start : start + size] for start in range(0, len(values), size))


def id_batches(ids: Sequence[int]) -> Iterator[RawSQL]:
    """Batch ids as raw SQL for `__in`: Django is slower over a list than the database is."""
    return (RawSQL(driver().listed(batch), ()) for batch in batches(ids, _ID_BATCH))


def select_rows(rows: QuerySet, *columns: Any) -> list[Any]:
    """Return raw rows, with JSON still as text. Bytes load faster than through Django."""
    compiler = rows.values_list(*columns).query.get_compiler(connection=connection)
    found: list[Any] = driver().select(compiler)
    return found


def select_frame(rows: QuerySet, **columns: str) -> pd.DataFrame:
    """Return a frame with a column for each keyword, holding the field that its value names."""
    compiler = rows.values_list(*columns.values()).query.get_compiler(connection=connection)
    found = driver().select(compiler)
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


def driver() -> Any:
    """Return the module that speaks to the database in use."""
    return postgresql if connection.vendor == "postgresql" else sqlite
