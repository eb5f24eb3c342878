"""A grid of cells, which is all that a CSV file and a worksheet have in common."""

import re
from dataclasses import dataclass, field

import numpy as np
import pandas as pd
import pyarrow as pa

from companies.statements.frames import Flags, Floats, Positions

# A spreadsheet's ways of keeping a cell as text: ="0123" and '0123.
_TEXT_GUARD = re.compile(r"""^="(.*)"$|^'(?=[0-9=+@-])(.*)$""", re.DOTALL)
_INVISIBLE = re.compile("[\x00-\x08\x0e-\x1f\x7f\xad\u200b-\u200f\u202a-\u202e\u2060\ufeff]")


def clean_text(cell: str) -> str:
    text = " ".join(_INVISIBLE.sub("", cell).split())
    guarded = _TEXT_GUARD.match(text)
    return (guarded[1] or guarded[2] or "") if guarded else text


@dataclass(frozen=True)
class Column:
    """Cells as text. A cell that its file stores as a number has that value in `numbers`."""

    texts: pa.StringArray
    numbers: Floats | None = None

    def take(self, rows: Positions) -> "Column":
        texts = self.texts.take(pa.array(rows))
        return Column(texts, None if self.numbers is None else self.numbers[rows])

    def text(self, row: int) -> str:
        return clean_text(self.texts[row].as_py())

    def cleaned(self) -> pd.Series:
        """Every cell as tidy text."""
        encoded = self.texts.dictionary_encode()
        distinct = np.array([clean_text(t or "") for t in encoded.dictionary.to_pylist()], object)
        return pd.Series(distinct[encoded.indices.to_numpy()], dtype="str")

    def filled(self) -> Flags:
        lengths: Flags = pd.Series(self.texts, dtype="str").str.strip().ne("").to_numpy()
        return lengths


@dataclass(frozen=True)
class Sheet:
    name: str
    columns: list[Column]
    # What a text file also tells: how many cells each row had, and what parted them.
    widths: Positions | None = None
    separator: str = ""
    ends_mid_line: bool = field(default=False)

    def __len__(self) -> int:
        return len(self.columns[0].texts) if self.columns else 0

    def row(self, index: int) -> list[str]:
        return [column.text(index) for column in self.columns]
