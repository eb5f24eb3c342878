"""Reads Excel 97–2003 workbooks."""

import io
from collections.abc import Iterator

import xlrd

from companies.readers.sheet import Sheet, sheet_of


def read_xls(content: bytes) -> Iterator[Sheet | str]:
    """Yield visible sheets and hidden sheets' names. Unlike calamine, xlrd reports error cells."""
    # Accounting programs write these files with small faults that Excel forgives.
    workbook = xlrd.open_workbook(
        file_contents=content,
        logfile=io.StringIO(),
        ragged_rows=True,
        ignore_workbook_corruption=True,
    )
    for sheet in workbook.sheets():
        if sheet.visibility:
            yield sheet.name
        else:
            rows = ([_value(cell, workbook.datemode) for cell in row] for row in sheet.get_rows())
            yield sheet_of(sheet.name, rows)


def _value(cell: xlrd.sheet.Cell, date_mode: int) -> object:
    if cell.ctype == xlrd.XL_CELL_DATE:
        return xlrd.xldate_as_datetime(cell.value, date_mode)
    if cell.ctype == xlrd.XL_CELL_ERROR:
        return xlrd.error_text_from_code.get(cell.value, "#ERROR")
    return bool(cell.value) if cell.ctype == xlrd.XL_CELL_BOOLEAN else cell.value
