"""Renders a table for a PDF."""

from companies.common.pdf import document
from companies.common.tables.description import Table
from companies.common.tables.showing import shown_columns
from companies.common.ui.inline import Cell, Link, Text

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
        [[_without_links(each.cell(row)) for each in columns] for row in table.rows],
    )


def _without_links(cell: Cell) -> Text:
    parts = cell if isinstance(cell, tuple) else (cell,)
    return tuple(part.text if isinstance(part, Link) else part for part in parts)
