"""Reads CSV and other delimited text."""

import csv
import io
import re
from collections import Counter
from collections.abc import Callable
from itertools import islice
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
import pyarrow.csv as arrow_csv

from companies.readers.limits import MAX_COLUMNS, check_table_size
from companies.readers.sheet import Column, Sheet
from companies.statements.notices import Place, UnreadableFileError, refusal
from companies.statements.notices import gettext_noop as _

_SEPARATORS = ("\t", ";", ",", "|")
_SAMPLE_ROWS, _SAMPLE_BYTES = 200, 120_000
_BLOCK_BYTES = 1 << 21
_DECLARED_SEPARATOR = re.compile(r'"?sep=(.)"?[,;]*(?=[\r\n])', re.IGNORECASE)
_NUMBER = re.compile(r"\s*[(+−-]?(?:\d[\d\s.']*(?:,\d+)?|\d{1,3}(?:,\d{3})+(?:\.\d+)?)\)?\s*")


def read_delimited(utf8: bytes) -> Sheet:
    head = utf8[:_SAMPLE_BYTES].decode(errors="ignore")
    declared = _DECLARED_SEPARATOR.match(head)
    if declared and declared[1] in _SEPARATORS:
        separator, utf8 = declared[1], utf8[declared.end() :]
    else:
        separator = max(_SEPARATORS, key=lambda candidate: _fit(head, candidate))
    if f'{separator} "' in head:
        utf8 = _without_padding_before_quotes(utf8, separator)
    width = _usual_width(utf8[:_SAMPLE_BYTES].decode(errors="ignore"), separator)
    sheet = split_into_cells(utf8, separator, width)
    _refuse_swallowed_rows(sheet.columns, separator, width)
    return sheet


def split_into_cells(utf8: bytes, separator: str, width: int, quoted: bool = True) -> Sheet:
    check_table_size(max(utf8.count(b"\n"), utf8.count(b"\r")), width)
    try:
        regular, ragged = _parse(utf8, separator, width, quoted)
    except (pa.ArrowInvalid, csv.Error) as error:
        raise _unclosed_quote(None) from error
    columns, widths = _merge(regular, ragged)
    ends_mid_line = not utf8.endswith((b"\n", b"\r"))
    return Sheet("", [Column(texts) for texts in columns], widths, separator, ends_mid_line)


def _sample(head: str, separator: str) -> list[list[str]]:
    rows = csv.reader(io.StringIO(head, newline=None), delimiter=separator)
    return list(islice(rows, _SAMPLE_ROWS))


def _fit(text: str, separator: str) -> tuple[int, int]:
    """Score a separator: the right one leaves the most cells looking like numbers."""
    cells = [cell for row in _sample(text, separator) if len(row) > 1 for cell in row]
    return sum(bool(_NUMBER.fullmatch(cell)) for cell in cells), len(cells)


def _without_padding_before_quotes(utf8: bytes, separator: str) -> bytes:
    """Strip spaces around quoted cells: `a, "b, c"` is two cells to a person, three to a parser."""
    mark = re.escape(separator)
    quoted_cell = rf'(^|{mark}) *("(?:[^"]|"")*+") *(?={mark}|\r|$)'.encode()
    return re.sub(quoted_cell, rb"\1\2", utf8, flags=re.MULTILINE)


def _usual_width(text: str, separator: str) -> int:
    widths = Counter(len(row) for row in _sample(text, separator))
    return max([1, *widths], key=lambda width: width * widths[width])


def _parse(
    utf8: bytes, separator: str, width: int, quoted: bool
) -> tuple[list[pa.ChunkedArray], dict[int, list[str]]]:
    """Return the columns of the usual-width rows, read quickly, and the other rows by position."""
    unusual: dict[int, str] = {}
    widest = [width]

    def set_aside(row: arrow_csv.InvalidRow) -> str:
        widest[0] = max(widest[0], row.actual_columns)
        unusual[(row.number or 0) - 1] = row.text if row.actual_columns <= MAX_COLUMNS else ""
        return "skip"

    try:
        table = _read_rows(utf8, separator, width, quoted, None)
    except pa.ArrowInvalid:
        table = _read_rows(utf8, separator, width, quoted, set_aside)
    check_table_size(len(table) + len(unusual), widest[0])
    quoting: Any = csv.QUOTE_MINIMAL if quoted else csv.QUOTE_NONE
    ragged = {
        position: next(
            csv.reader(io.StringIO(line, newline=""), delimiter=separator, quoting=quoting), []
        )
        for position, line in unusual.items()
    }
    return table.columns, ragged


def _read_rows(
    utf8: bytes, separator: str, width: int, quoted: bool, on_unusual: Callable | None
) -> pa.Table:
    """Parse with Arrow. Threads cannot number rows, so they run only if all are of one width."""
    names = [str(index) for index in range(width)]
    return arrow_csv.read_csv(
        pa.BufferReader(utf8 if b"\n" in utf8 else utf8 + b"\n"),
        read_options=arrow_csv.ReadOptions(
            column_names=names,
            use_threads=on_unusual is None and len(utf8) > _BLOCK_BYTES,
            block_size=_BLOCK_BYTES,
        ),
        parse_options=arrow_csv.ParseOptions(
            delimiter=separator,
            quote_char='"' if quoted else False,
            newlines_in_values=quoted,
            ignore_empty_lines=False,
            invalid_row_handler=on_unusual,
        ),
        convert_options=arrow_csv.ConvertOptions(
            column_types=dict.fromkeys(names, pa.string()), check_utf8=False
        ),
    )


def _merge(
    regular: list[pa.ChunkedArray], ragged: dict[int, list[str]]
) -> tuple[list[pa.StringArray], np.ndarray]:
    """Merge ragged rows back in, emptying `regular` so the table is never in memory twice."""
    usual, count = len(regular[0]), len(regular[0]) + len(ragged)
    widths = np.full(count, len(regular))
    columns = [regular.pop(0).combine_chunks() for _column in range(len(regular))]
    if not ragged:
        return columns, widths

    widths[list(ragged)] = [len(cells) for cells in ragged.values()]
    columns += [pa.repeat("", usual)] * (int(widths.max()) - len(columns))
    positions = np.concatenate([np.delete(np.arange(count), list(ragged)), list(ragged)])
    order = pa.array(np.argsort(positions))
    merged = []
    for index, column in enumerate(columns):
        extra = [cells[index] if index < len(cells) else "" for cells in ragged.values()]
        merged.append(pa.concat_arrays([column, pa.array(extra, pa.string())]).take(order))
    return merged, widths


def _refuse_swallowed_rows(columns: list[Column], separator: str, width: int) -> None:
    """Refuse a file in which an open quote swallowed rows, which would otherwise vanish unseen."""
    for texts in (column.texts for column in columns if b"\n" in column.joined()):
        for row in np.flatnonzero(pc.match_substring(texts, "\n")).tolist():
            if texts[row].as_py().count(separator) >= max(width - 1, 2):
                raise _unclosed_quote(row + 1)


def _unclosed_quote(row: int | None) -> UnreadableFileError:
    return refusal(
        "unclosed_quote",
        _("A quotation mark is opened and not closed, so the rows after it cannot be told apart."),
        place=Place(row=row),
    )
