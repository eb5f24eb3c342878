"""CSV and its relatives."""

import csv
import io
import re
from collections import Counter
from itertools import islice

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
import pyarrow.csv as arrow_csv

from companies.readers.limits import check_table_size
from companies.readers.sheet import Column, Sheet
from companies.statements.notices import Place, UnreadableFileError, refusal
from companies.statements.notices import gettext_noop as _

_SEPARATORS = ("\t", ";", ",", "|")
_SAMPLE_ROWS, _SAMPLE_CHARACTERS = 200, 120_000
_DECLARED_SEPARATOR = re.compile(r'"?sep=(.)"?[,;]*(?=[\r\n])', re.IGNORECASE)
_NUMBER = re.compile(r"\s*[(+−-]?(?:\d[\d\s.']*(?:,\d+)?|\d{1,3}(?:,\d{3})+(?:\.\d+)?)\)?\s*")


def read_delimited(text: str) -> Sheet:
    declared = _DECLARED_SEPARATOR.match(text)
    if declared and declared[1] in _SEPARATORS:
        separator, text = declared[1], text[declared.end() :]
    else:
        separator = max(_SEPARATORS, key=lambda candidate: _fit(text, candidate))
    text = _without_padding_before_quotes(text, separator)

    width = _usual_width(text, separator)
    check_table_size(text.count("\n"), width)
    try:
        regular, ragged = _parse(text, separator, width)
    except (pa.ArrowInvalid, csv.Error) as error:
        raise _unclosed_quote(None) from error
    columns, widths = _merge(regular, ragged)
    _refuse_swallowed_rows(columns, separator, width)
    return Sheet(
        "",
        [Column(texts) for texts in columns],
        widths=widths,
        separator=separator,
        ends_mid_line=not text.endswith(("\n", "\r")),
    )


def _sample(text: str, separator: str) -> list[list[str]]:
    head = io.StringIO(text[:_SAMPLE_CHARACTERS], newline=None)
    return list(islice(csv.reader(head, delimiter=separator), _SAMPLE_ROWS))


def _fit(text: str, separator: str) -> tuple[int, int]:
    """The right separator is the one that leaves the most cells looking like numbers."""
    cells = [cell for row in _sample(text, separator) if len(row) > 1 for cell in row]
    return sum(bool(_NUMBER.fullmatch(cell)) for cell in cells), len(cells)


def _without_padding_before_quotes(text: str, separator: str) -> str:
    """`a, "b, c"` is two cells to a person, but three to a CSV parser."""
    if f'{separator} "' not in text[:_SAMPLE_CHARACTERS]:
        return text
    mark = re.escape(separator)
    quoted_cell = re.compile(rf'(^|{mark}) *("(?:[^"]|"")*+") *(?={mark}|\r|$)', re.MULTILINE)
    return quoted_cell.sub(r"\1\2", text)


def _usual_width(text: str, separator: str) -> int:
    widths = Counter(len(row) for row in _sample(text, separator))
    return max([1, *widths], key=lambda width: width * widths[width])


def _parse(text: str, separator: str, width: int) -> tuple[pa.Table, dict[int, list[str]]]:
    """The rows of the usual width, read quickly, and the others by their position."""
    unusual: dict[int, str] = {}

    def set_aside(row: arrow_csv.InvalidRow) -> str:
        unusual[(row.number or 0) - 1] = row.text
        return "skip"

    names = [str(index) for index in range(width)]
    table = arrow_csv.read_csv(
        pa.BufferReader(text.encode() if text.endswith("\n") else (text + "\n").encode()),
        read_options=arrow_csv.ReadOptions(
            column_names=names, use_threads=False, block_size=1 << 24
        ),
        parse_options=arrow_csv.ParseOptions(
            delimiter=separator,
            newlines_in_values=True,
            ignore_empty_lines=False,
            invalid_row_handler=set_aside,
        ),
        convert_options=arrow_csv.ConvertOptions(column_types=dict.fromkeys(names, pa.string())),
    )
    ragged = {
        position: next(csv.reader(io.StringIO(line, newline=""), delimiter=separator), [])
        for position, line in unusual.items()
    }
    return table, ragged


def _merge(
    regular: pa.Table, ragged: dict[int, list[str]]
) -> tuple[list[pa.StringArray], np.ndarray]:
    count = len(regular) + len(ragged)
    widths = np.full(count, regular.num_columns)
    columns = [column.combine_chunks() for column in regular.columns]
    if not ragged:
        return columns, widths

    widths[list(ragged)] = [len(cells) for cells in ragged.values()]
    check_table_size(count, int(widths.max()))
    columns += [pa.repeat("", len(regular))] * (int(widths.max()) - len(columns))
    positions = np.concatenate([np.delete(np.arange(count), list(ragged)), list(ragged)])
    order = pa.array(np.argsort(positions))
    merged = []
    for index, column in enumerate(columns):
        extra = [cells[index] if index < len(cells) else "" for cells in ragged.values()]
        merged.append(pa.concat_arrays([column, pa.array(extra, pa.string())]).take(order))
    return merged, widths


def _refuse_swallowed_rows(columns: list[pa.StringArray], separator: str, width: int) -> None:
    """A quote left open takes the following rows into one cell, and they would vanish unseen."""
    for texts in columns:
        for row in np.flatnonzero(pc.match_substring(texts, "\n")).tolist():
            if texts[row].as_py().count(separator) >= max(width - 1, 2):
                raise _unclosed_quote(row + 1)


def _unclosed_quote(row: int | None) -> UnreadableFileError:
    return refusal(
        "unclosed_quote",
        _("A quotation mark is opened and not closed, so the rows after it cannot be told apart."),
        place=Place(row=row),
    )
