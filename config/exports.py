"""Tables as files. Numbers stay numbers, and text stays text. Nothing here imports Django."""

import json
from collections.abc import Iterator
from math import isinf
from typing import Any, BinaryIO

import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc

from companies.statements.frames import cells_of

FORMAT_VERSION = 1
XLSX_TYPE = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"
_CSV_ROWS_AT_ONCE = 20_000


def write_csv(table: pd.DataFrame, output: BinaryIO) -> None:
    """Unknown is an empty cell. Arrow spells numbers many times faster than pandas does."""
    output.write((",".join(_csv_cells(pd.Series(table.columns)).to_pylist()) + "\n").encode())
    for start in range(0, len(table), _CSV_ROWS_AT_ONCE):
        rows = table.iloc[start : start + _CSV_ROWS_AT_ONCE]
        lines = pc.binary_join_element_wise(*(_csv_cells(c) for _name, c in rows.items()), ",")
        output.write(("\n".join(lines.to_pylist()) + "\n").encode())


def _csv_cells(column: pd.Series) -> pa.Array:
    if pd.api.types.is_numeric_dtype(column):
        cells = pc.cast(pa.array(column), pa.string()).fill_null("")
        if not pc.any(pc.match_substring(cells, "e+")).as_py():
            return cells
        # Arrow writes eleven digits and more with an exponent, which accountants do not.
        whole = (column.abs() < 2**53) & (column == column.round())
        digits = pc.cast(pa.array(column.where(whole).astype("Int64")), pa.string())
        return pc.coalesce(digits, cells)
    # A spreadsheet would run text that starts like a formula; the apostrophe stops it.
    texts = column.fillna("").astype("str").str.replace(r"^([=+@\t\r-])", r"'\1", regex=True)
    quoted = '"' + texts.str.replace('"', '""') + '"'
    return pc.cast(pa.array(texts.mask(texts.str.contains('[,;"\r\n\t]'), quoted)), pa.string())


def _rows(table: pd.DataFrame) -> Iterator[list[Any]]:
    """Unknown is None, and a value off the scale is "inf" or "-inf"."""
    columns = (cells_of(column) for _name, column in table.items())
    for row in zip(*columns, strict=True):
        yield [str(c) if isinstance(c, float) and isinf(c) else None if c == "" else c for c in row]


def write_json(table: pd.DataFrame, output: BinaryIO) -> None:
    records = [dict(zip(table.columns, row, strict=True)) for row in _rows(table)]
    document = {"format_version": FORMAT_VERSION, "results": records}
    output.write(json.dumps(document, ensure_ascii=False, allow_nan=False).encode() + b"\n")


def write_xlsx(table: pd.DataFrame, output: BinaryIO) -> None:
    from xlsxwriter import Workbook

    with Workbook(output, {"constant_memory": True}) as workbook:
        sheet = workbook.add_worksheet("Lakmus")
        sheet.add_write_handler(str, lambda sheet, *cell: sheet.write_string(*cell))
        sheet.freeze_panes(1, 1)
        sheet.autofilter(0, 0, len(table), table.shape[1] - 1)
        for index, header in enumerate(table.columns):
            longest = max(
                (len(cell) for cell in table[header][:100] if isinstance(cell, str)), default=0
            )
            sheet.set_column(index, index, min(max(len(header), longest, 9) + 4, 100))
        sheet.write_row(0, 0, list(table.columns), workbook.add_format({"bold": True}))
        for number, row in enumerate(_rows(table), start=1):
            sheet.write_row(number, 0, row)
