"""Works out a table's headers and cells as people see them, for pages and PDFs alike."""

from collections.abc import Callable
from functools import partial
from math import isinf
from typing import Any, NamedTuple

from django.template.defaultfilters import date
from django.utils.timezone import template_localtime  # type: ignore[attr-defined]
from django.utils.translation import gettext as _

from companies.common.tables.description import Column, Figure, Kind, Table
from companies.common.ui import formats
from companies.common.ui.inline import Cell, Muted

_SPELLINGS: dict[Kind, Callable[[Any], str]] = {
    Kind.TEXT: lambda text: str(
        {True: _("yes"), False: _("no")}[text] if isinstance(text, bool) else text
    ),
    Kind.WHOLE: formats.number,
    Kind.AMOUNT: formats.amount,
    Kind.RATIO: lambda value: formats.number(value, 2),
    Kind.PERCENT: formats.percent,
    Kind.NUMBER: formats.exact,
    Kind.DATE: lambda day: date(day, "j E Y"),
    Kind.MOMENT: lambda moment: date(template_localtime(moment), "j E Y, H:i"),
}


class ShownColumn(NamedTuple):
    header: str
    cell: Callable[[Any], Cell]
    width: float
    is_minor: bool
    is_right: bool


def shown_columns(table: Table) -> list[ShownColumn]:
    return [
        ShownColumn(
            column.header if look.header is None else look.header,
            look.cell or partial(_spelled, column),
            look.width,
            look.is_minor,
            column.kind is not Kind.TEXT if look.is_right is None else look.is_right,
        )
        for column in table.columns
        if (look := column.look)
    ]


def _spelled(column: Column, row: Any) -> Cell:
    value, kind = column.read(row), column.kind
    if isinstance(value, Figure):
        value, kind = value
    if value is None or value != value:
        return "" if kind is Kind.TEXT else Muted(_("unknown"))
    if isinstance(value, float) and isinf(value):
        return Muted(_("above the scale") if value > 0 else _("below the scale"))
    return _SPELLINGS[kind](value)
