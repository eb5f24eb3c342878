"""Renders a table for a PDF."""

from typing import Any

from companies.common.pdf import document
from companies.common.tables.description import Table
from companies.common.tables.showing import ShownColumn, shown_columns
from companies.common.ui.inline import Cell, Link, Strong, Text

_FIGURES_WIDTH = 24


def printed(table: Table) -> document.Table:
    columns = shown_columns(table)
    return document.Table(
        [
            document.figures(each.header, each.width or _FIGURES_WIDTH)
            if each.is_right
            else document.Column(each.header, each.width)
            for each in columns
        ],
        [_row(table, columns, row) for row in table.rows],
    )


def _row(table: Table, columns: list[ShownColumn], row: Any) -> list[Text]:
    is_total = bool(table.is_total and table.is_total(row))
    return [_text(each.cell(row), is_total) for each in columns]


def _text(cell: Cell, is_bold: bool) -> Text:
    parts = cell if isinstance(cell, tuple) else (cell,)
    unlinked = (part.text if isinstance(part, Link) else part for part in parts)
    return tuple(Strong(p) if is_bold and isinstance(p, str) else p for p in unlinked)
