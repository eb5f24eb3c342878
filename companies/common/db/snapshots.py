"""Read-only transactions, for several queries that must agree with each other."""

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar

from django.db import connection

_is_open = ContextVar("is_in_a_snapshot", default=False)


@contextmanager
def snapshot() -> Iterator[None]:
    """Make all reads in the block see one moment, without blocking writers. Do not write in it."""
    if connection.in_atomic_block or _is_open.get():
        yield
        return
    is_sqlite = connection.vendor == "sqlite"
    with connection.cursor() as cursor:
        cursor.execute("BEGIN" if is_sqlite else "BEGIN ISOLATION LEVEL REPEATABLE READ READ ONLY")
        opened = _is_open.set(True)
        try:
            yield
        finally:
            _is_open.reset(opened)
            connection.rollback()
