"""Writes frames as CSV, JSON or xlsx, keeping numbers and text apart. It needs no Django."""

import json
import re
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from math import isinf
from typing import Any, BinaryIO

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc

from companies.statements.frames import cells_of, end_to_end

FORMAT_VERSION = 1
XLSX_TYPE = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"
_CSV_ROWS_AT_ONCE = 20_000
_MOST_THREADS = 4
_NEEDS_QUOTES = re.compile('[,;"\r\n\t]')
_LONGEST_CELL = 32_767


def write_csv(
    table: pd.DataFrame, output: BinaryIO, delimiter: str = ",", decimal: str = "."
) -> None:
    """Write CSV, with unknown as an empty cell. Arrow formats numbers far faster than pandas."""
    output.write((delimiter.join(_csv_texts(pd.Series(table.columns)).to_pylist()) + "\n").encode())
    starts = range(0, len(table), _CSV_ROWS_AT_ONCE)
    batches = [table.iloc[start : start + _CSV_ROWS_AT_ONCE] for start in starts]
    with ThreadPoolExecutor(min(pa.cpu_count(), _MOST_THREADS)) as pool:
        for lines in pool.map(partial(_csv_lines, delimiter=delimiter, decimal=decimal), batches):
            output.write(lines)


def _csv_lines(rows: pd.DataFrame, delimiter: str, decimal: str) -> pa.Buffer:
    *cells, last = (_csv_cells(column, decimal) for _name, column in rows.items())
    join = partial(pc.binary_join_element_wise, null_handling="replace")
    return end_to_end(join(*cells, join(last, "", "\n"), delimiter))


def _csv_cells(column: pd.Series, decimal: str) -> pa.Array:
    if not pd.api.types.is_numeric_dtype(column):
        return _csv_texts(column)
    cells = _csv_numbers(column)
    return cells if decimal == "." else pc.replace_substring(cells, ".", decimal)


def _csv_numbers(column: pd.Series) -> pa.Array:
    numbers = pa.array(column)
    cells = pc.cast(numbers, pa.string())
    if not pa.types.is_floating(numbers.type):
        return cells
    # Arrow writes eleven digits and more with an exponent, which accountants do not.
    values = numbers.to_numpy(zero_copy_only=False)
    size = np.abs(values)
    if not ((size >= 1e10) & (size < 2**53)).any():
        return cells
    whole = (size < 2**53) & (values == np.trunc(values))
    digits = pa.array(np.where(whole, values, 0).astype(np.int64), mask=~whole)
    return pc.coalesce(pc.cast(digits, pa.string()), cells)


def _csv_texts(column: pd.Series) -> pa.Array:
    codes, distinct = pd.factorize(column)
    texts = pa.array([_csv_text(str(each)) for each in [*distinct.tolist(), ""]], pa.string())
    return texts.take(codes % len(texts))


def _csv_text(text: str) -> str:
    # A spreadsheet would run text that starts like a formula; the apostrophe stops it.
    text = "'" + text if text.startswith(("=", "+", "@", "\t", "\r", "-")) else text
    return '"' + text.replace('"', '""') + '"' if _NEEDS_QUOTES.search(text) else text


def _rows(table: pd.DataFrame) -> Iterator[list[Any]]:
    """Yield each row as a list, with None for unknown and "inf" or "-inf" for infinity."""
    columns = (cells_of(column) for _name, column in table.items())
    for row in zip(*columns, strict=True):
        yield [str(c) if isinstance(c, float) and isinf(c) else None if c == "" else c for c in row]


def write_json(table: pd.DataFrame, output: BinaryIO) -> None:
    records = [dict(zip(table.columns, row, strict=True)) for row in _rows(table)]
    document = {"format_version": FORMAT_VERSION, "results": records}
    output.write(json.dumps(document, ensure_ascii=False, allow_nan=False).encode() + b"\n")


def write_text(sheet: Any, row: int, column: int, text: str, look: Any = None) -> int:
    """Write a text cell, never a formula, a link or markup, cut to what Excel can hold."""
    # Excel counts in UTF-16, where a character can take two places.
    if (
        len(text) > _LONGEST_CELL // 2
        and len(units := text.encode("utf-16-le")) > 2 * _LONGEST_CELL
    ):
        text = units[: 2 * _LONGEST_CELL - 2].decode("utf-16-le", "ignore") + "…"
    if text.startswith("<r>") and text.endswith("</r>"):
        # XlsxWriter would take it for its own XML, and not escape it. In pieces it does.
        return int(sheet.write_rich_string(row, column, text[0], text[1], text[2:]))
    return int(sheet.write_string(row, column, text, look))


def write_xlsx(table: pd.DataFrame, output: BinaryIO) -> None:
    from xlsxwriter import Workbook

    with Workbook(output, {"constant_memory": True}) as workbook:
        sheet = workbook.add_worksheet("Lakmus")
        sheet.add_write_handler(str, write_text)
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
