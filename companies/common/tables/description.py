"""Describes a table's contents, independently of how a page or a file shows it."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from enum import Enum
from functools import partial
from itertools import islice
from operator import attrgetter, itemgetter
from typing import Any, NamedTuple

from django.db.models import QuerySet

from companies.common.ui.inline import Cell

_ROWS_AT_ONCE = 2000


class Kind(Enum):
    """A column's data type. The value is its Excel format, shown with the reader's separators."""

    TEXT = "@"
    WHOLE = "0"
    AMOUNT = "#,##0"
    RATIO = "#,##0.000"
    PERCENT = "0.0%"
    NUMBER = "General"
    DATE = "yyyy-mm-dd"
    MOMENT = "yyyy-mm-dd hh:mm"


class Figure(NamedTuple):
    """A number of its own kind, for a column whose rows differ, as a list of indicators does."""

    value: float | None
    kind: Kind


@dataclass(frozen=True)
class Look:
    """How a column appears on a page and in a PDF. `width` is the PDF's, in millimetres.

    Without a `cell`, the value is spelled by its kind. A phone hides a column that `is_minor`.
    """

    cell: Callable[[Any], Cell] | None = None
    header: str | None = None
    width: float = 0
    is_minor: bool = False
    is_right: bool | None = None


@dataclass(frozen=True)
class Column:
    """A table column. `source` finds its cell in a row: a dotted attribute, index or function.

    None and NaN are unknown. A percentage is given as a share: 0.12 for 12%.
    """

    kind: Kind
    header: str
    source: str | int | Callable[[Any], Any]
    look: Look | None = field(default_factory=Look)
    in_spreadsheets: bool = True

    def shown(self, cell: Callable[[Any], Cell] | None = None, **look: Any) -> "Column":
        """Give the column a `Look`. Spreadsheets still get the bare value."""
        return replace(self, look=Look(cell, **look))

    def unshown(self) -> "Column":
        """Keep the column for spreadsheets, as when a page says the same inside another cell."""
        return replace(self, look=None)

    @property
    def read(self) -> Callable[[Any], Any]:
        if isinstance(self.source, str):
            return attrgetter(self.source)
        return itemgetter(self.source) if isinstance(self.source, int) else self.source


text = partial(Column, Kind.TEXT)
whole = partial(Column, Kind.WHOLE)
amount = partial(Column, Kind.AMOUNT)
ratio = partial(Column, Kind.RATIO)
percent = partial(Column, Kind.PERCENT)
number = partial(Column, Kind.NUMBER)
day = partial(Column, Kind.DATE)
moment = partial(Column, Kind.MOMENT)


def drawn(header: str, cell: Callable[[Any], Cell], **look: Any) -> Column:
    """Make a column that spreadsheets leave out, such as a bar."""
    return Column(Kind.TEXT, header, cell, Look(cell, **look), in_spreadsheets=False)


@dataclass(frozen=True)
class Table:
    """A table to show or export. `rows` are read once.

    The title and `about`, such as an INN and a period, name the file. A row is bold if it
    `is_total`, and a page marks the one that `is_current`.
    """

    title: str
    rows: Iterable[Any]
    columns: Sequence[Column]
    about: Sequence[object] = ()
    is_total: Callable[[Any], bool] | None = None
    is_current: Callable[[Any], bool] | None = None


# By the name in `?table=`, the default first. Each is made on demand, and None if it is absent.
Tables = Mapping[str, Callable[[], Table | None]]


def joined(*parts: object, by: str = ", ") -> str:
    """Join the parts that are not empty, as for a header or a remark."""
    return by.join(str(part) for part in parts if part)


def streamed(rows: Iterable[Any]) -> Iterator[Any]:
    return rows.iterator(_ROWS_AT_ONCE) if isinstance(rows, QuerySet) else iter(rows)


def in_batches(rows: Iterable[Any], fill: Callable[[list[Any]], Iterable[Any]]) -> Iterator[Any]:
    """Yield all the rows, passing each batch through `fill`, which completes a page of rows."""
    remaining = streamed(rows)
    while batch := list(islice(remaining, _ROWS_AT_ONCE)):
        yield from fill(batch)
