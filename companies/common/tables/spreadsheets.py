"""Writes a table as a workbook or as CSV, in the reader's language."""

import re
from codecs import BOM_UTF8
from collections.abc import Iterator
from dataclasses import replace
from datetime import datetime
from io import BytesIO
from itertools import chain, islice
from math import isinf
from typing import Any

import pandas as pd
from django.utils import timezone
from django.utils.formats import get_format
from django.utils.translation import gettext as _

from companies.common.tables import frame_files
from companies.common.tables.description import Column, Figure, Kind, Table, streamed

MOST_SHEET_ROWS = 1_048_575
_UNPRINTABLE = re.compile("[\0-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")
_DATE_SPELLINGS = {Kind.DATE: "%Y-%m-%d", Kind.MOMENT: "%Y-%m-%d %H:%M:%S"}
_ROWS_MEASURED, _WIDEST = 200, 60


class TooLongError(Exception):
    """The table has more rows than a sheet."""


def _text(value: object) -> str:
    if isinstance(value, bool):
        return _("yes") if value else _("no")
    return _UNPRINTABLE.sub("\ufffd", str(value))


def _header(column: Column) -> str:
    zone = f", {timezone.get_current_timezone_name()}" if column.kind is Kind.MOMENT else ""
    return _text(column.header) + zone


def _cell(value: Any, kind: Kind) -> tuple[Any, Kind]:
    """Convert a value to text, a float, a local date or time, or None, and add its kind."""
    if isinstance(value, Figure):
        value, kind = value
    if value is None or value != value:
        return None, kind
    if kind is Kind.TEXT:
        return _text(value) or None, kind
    if kind in _DATE_SPELLINGS:
        return timezone.make_naive(value) if isinstance(value, datetime) else value, kind
    return float(value) + 0.0, kind


def _for_spreadsheets(table: Table) -> Table:
    return replace(table, columns=[column for column in table.columns if column.in_spreadsheets])


def _cells(table: Table) -> Iterator[list[tuple[Any, Kind]]]:
    readers = [(column.read, column.kind) for column in table.columns]
    return ([_cell(read(row), kind) for read, kind in readers] for row in streamed(table.rows))


def as_csv(table: Table) -> bytes:
    """Return CSV for Excel: a BOM to mark UTF-8, and semicolons where commas are decimal."""
    table = _for_spreadsheets(table)
    rows, columns = [[value for value, _kind in row] for row in _cells(table)], {}
    for index, column in enumerate(table.columns):
        values = [row[index] for row in rows]
        if spelling := _DATE_SPELLINGS.get(column.kind):
            values = [value and value.strftime(spelling) for value in values]
        columns[index] = pd.Series(
            values, dtype=object if spelling or column.kind is Kind.TEXT else float
        )
    frame = pd.DataFrame(columns).set_axis([_header(c) for c in table.columns], axis="columns")
    output, decimal = BytesIO(), get_format("DECIMAL_SEPARATOR")
    frame_files.write_csv(frame, output, ";" if decimal == "," else ",", decimal)
    return BOM_UTF8 + output.getvalue()


def as_xlsx(table: Table) -> bytes:
    from xlsxwriter import Workbook

    table = _for_spreadsheets(table)
    rows, output = _cells(table), BytesIO()
    first_rows, number = list(islice(rows, _ROWS_MEASURED)), 0
    with Workbook(output, {"constant_memory": True}) as workbook:
        sheet = workbook.add_worksheet(re.sub(r"[\[\]:*?/\\']", " ", _text(table.title))[:31])
        looks = {kind: workbook.add_format({"num_format": kind.value}) for kind in Kind}
        _write_headers(workbook, sheet, table, first_rows)
        for number, row in enumerate(chain(first_rows, rows), start=1):
            if number > MOST_SHEET_ROWS:
                raise TooLongError
            for index, (value, kind) in enumerate(row):
                if value is not None:
                    _write_cell(sheet, (number, index), value, kind, looks)
        sheet.autofilter(0, 0, number, len(table.columns) - 1)
    return output.getvalue()


def _write_headers(workbook: Any, sheet: Any, table: Table, rows: list[list[Any]]) -> None:
    look = {"bold": True, "text_wrap": True, "valign": "top", "bottom": 1, "bg_color": "#F0F1F5"}
    header_look = workbook.add_format(look)
    for index, header in enumerate(map(_header, table.columns)):
        cells = (_width(*row[index]) for row in rows)
        # A header may take two lines, and its filter button needs room too.
        widest = max(len(header) // 2 + 2, *map(len, header.split()), *cells, 4)
        sheet.set_column(index, index, min(widest + 4, _WIDEST))
        frame_files.write_text(sheet, 0, index, header, header_look)
    sheet.set_row(0, 32)
    sheet.freeze_panes(1, 0)


def _width(value: Any, kind: Kind) -> int:
    if isinstance(value, float):
        # A number that does not fit shows as ###, and a later row may hold a larger one.
        return max(len(f"{value:,.3f}"), 12 if kind is Kind.AMOUNT else 0)
    return len(kind.value if kind in _DATE_SPELLINGS else value or "")


def _write_cell(sheet: Any, at: tuple[int, int], value: Any, kind: Kind, looks: dict) -> None:
    if kind is Kind.TEXT:
        frame_files.write_text(sheet, *at, value, looks[kind])
    elif kind in _DATE_SPELLINGS:
        sheet.write_datetime(*at, value, looks[kind])
    elif isinf(value):
        sheet.write_string(*at, str(value))
    else:
        # As on the pages, a fraction of an amount shows only where it is all there is.
        is_small = kind is Kind.AMOUNT and abs(value) < 100 and not value.is_integer()
        sheet.write_number(*at, value, looks[Kind.RATIO if is_small else kind])
