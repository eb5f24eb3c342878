"""A grid of cells, which is all that a CSV file and a worksheet have in common."""

import re
import unicodedata
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from datetime import date
from itertools import islice, zip_longest

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc

from companies.readers.limits import MAX_WORKBOOK_CELLS, check_table_size
from companies.statements.frames import Flags, Floats, Positions, end_to_end

# A spreadsheet's ways of keeping a cell as text: ="0123" and '0123.
_TEXT_GUARD = re.compile(r"""^="(.*)"$|^'(?=[0-9=+@-])(.*)$""", re.DOTALL)
_INVISIBLE = re.compile("[\x00-\x08\x0e-\x1f\x7f\xad\u200b-\u200f\u202a-\u202e\u2060\ufeff]")
# Most cells are plain words with single spaces between them, which `clean_text` leaves as they are.
_TIDY = "^[0-9A-Za-zА-яЁё]( ?[!-~А-яЁё«»№])*$"
_ROWS_AT_ONCE = 10_000


def clean_text(cell: str) -> str:
    text = " ".join(_INVISIBLE.sub("", unicodedata.normalize("NFC", cell)).split())
    guarded = _TEXT_GUARD.match(text)
    return (guarded[1] or guarded[2] or "") if guarded else text


@dataclass(frozen=True)
class Column:
    """A column of cells as text. A cell that its file stores as a number is also in `numbers`."""

    texts: pa.StringArray
    numbers: Floats | None = None

    def take(self, rows: Positions) -> "Column":
        is_one_run = len(rows) > 1 and (np.diff(rows) == 1).all()
        texts = (
            self.texts[rows[0] : rows[-1] + 1] if is_one_run else self.texts.take(pa.array(rows))
        )
        return Column(texts, None if self.numbers is None else self.numbers[rows])

    def joined(self) -> bytes:
        """Return the cells concatenated: one search of these is far faster than one per cell."""
        joined: bytes = end_to_end(self.texts).to_pybytes()
        return joined

    def text(self, row: int) -> str:
        return clean_text(self.texts[row].as_py())

    def cleaned(self) -> pd.Series:
        """Return every cell as cleaned text."""
        encoded = self.texts.dictionary_encode()
        distinct = encoded.dictionary
        suspect = pc.invert(pc.match_substring_regex(distinct, _TIDY))
        tidied = pa.array(map(clean_text, distinct.filter(suspect).to_pylist()), pa.string())
        distinct = pc.replace_with_mask(distinct, suspect, tidied).cast(pa.large_string())
        return pd.Series(distinct.take(encoded.indices), dtype="str")

    def filled(self) -> Flags:
        lengths = pc.binary_length(pc.utf8_trim_whitespace(self.texts))
        filled: Flags = lengths.to_numpy() > 0
        return filled


@dataclass(frozen=True, eq=False)
class Sheet:
    name: str
    columns: list[Column]
    # What a text file also tells: how many cells each row had, and what parted them.
    widths: Positions | None = None
    separator: str = ""
    ends_mid_line: bool = False
    # By column, the first and last rows of cells that are merged downwards.
    merges: Mapping[int, Sequence[tuple[int, int]]] = field(default_factory=dict)
    # What a part of a sheet keeps of the whole: the count of rows above it, and their text.
    offset: int = 0
    caption: str = ""

    def __len__(self) -> int:
        return len(self.columns[0].texts) if self.columns else 0

    def row(self, index: int) -> list[str]:
        return [column.text(index) for column in self.columns]

    def part(self, start: int, stop: int) -> "Sheet":
        rows = slice(start, stop)
        return replace(
            self,
            columns=[
                Column(column.texts[rows], None if column.numbers is None else column.numbers[rows])
                for column in self.columns
            ],
            widths=None if self.widths is None else self.widths[rows],
            ends_mid_line=self.ends_mid_line and stop == len(self),
            offset=self.offset + start,
        )

    def unmerged(self, column: int, rows: Positions) -> Column:
        """Return these rows of a column, with a merged cell's text in each of its rows."""
        sources = np.arange(len(self))
        for first, last in self.merges.get(column, ()):
            if 0 <= (top := first - self.offset) < len(self):
                sources[top : top + last - first + 1] = top
        return self.columns[column].take(sources[rows])


def sheet_of(name: str, rows: Iterable[Sequence[object]]) -> Sheet:
    """Build a sheet from rows of text, numbers and dates, holding few as objects at once."""
    blocks: list[list[Column]] = []
    heights, rows = [], iter(rows)
    while block := list(islice(rows, _ROWS_AT_ONCE)):
        heights.append(len(block))
        width = max([*map(len, block), *map(len, blocks)])
        check_table_size(sum(heights), width, MAX_WORKBOOK_CELLS)
        blocks.append([_column_of(cells) for cells in zip_longest(*block, fillvalue="")])
    columns = []
    for parts in zip_longest(*blocks):
        whole = [part or _column_of([""] * n) for part, n in zip(parts, heights, strict=True)]
        numbers = np.concatenate([np.asarray(part.numbers) for part in whole])
        columns.append(Column(pa.concat_arrays([part.texts for part in whole]), numbers))
    return Sheet(unicodedata.normalize("NFC", name), columns)


def _column_of(cells: Sequence[object]) -> Column:
    return Column(
        pa.array([_text(cell) for cell in cells], pa.string()),
        np.array([cell if type(cell) in (int, float) else np.nan for cell in cells], float),
    )


def _text(cell: object) -> str:
    if isinstance(cell, float):
        return f"{cell:.15g}"
    return f"{cell:%Y-%m-%d}" if isinstance(cell, date) else str(cell)
