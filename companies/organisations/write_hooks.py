"""Hooks that show the audit log every write that the ORM makes to a tenant's table."""

from collections.abc import Callable, Collection, Iterator, Sequence
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass
from typing import Any, TypeVar

from django.db.models import Model, QuerySet

Result = TypeVar("Result")


@dataclass(frozen=True)
class Write:
    """A pending write to stored `rows` or to `instances`. `columns` is None if any may change."""

    model: type[Model]
    rows: QuerySet | None = None
    instances: Sequence[Model] = ()
    columns: Collection[str] | None = None


# Takes the write and the function that performs it, and gives that function's result.
Watcher = Callable[[Write, Callable[[], Any]], Any]
_watcher: ContextVar[Watcher | None] = ContextVar("watcher", default=None)


@contextmanager
def watching(watcher: Watcher | None) -> Iterator[None]:
    token = _watcher.set(watcher)
    try:
        yield
    finally:
        _watcher.reset(token)


def watched(write: Write, perform: Callable[[], Result]) -> Result:
    watcher = _watcher.get()
    if watcher is None:
        return perform()
    with watching(None):
        result: Result = watcher(write, perform)
    return result
