"""Packs the results among peers of a few companies into a sheet: one column after another."""

import json
from collections.abc import Iterator, Mapping, Sequence
from functools import cache
from itertools import accumulate, chain
from typing import Any

import numpy as np
import pandas as pd

from companies.statements.frames import Positions
from diagnostics.methods.contract import Kind
from diagnostics.methods.results import PEER_RESULTS, RESULTS

# Few enough for a page to read one company's sheet, and enough for a group to be written quickly.
COMPANIES_ON_A_SHEET = 128
NUMBERS = [name for name in PEER_RESULTS if RESULTS[name].kind is Kind.NUMBER]
WHOLES = [name for name in PEER_RESULTS if RESULTS[name].kind is Kind.WHOLE]
TEXTS = [name for name in PEER_RESULTS if name not in (*NUMBERS, *WHOLES)]
# A 32-bit float is exact up to 16 million, and can be unknown. A text is its place in the words.
_SECTIONS = {"<i8": ["company_id"], "<f8": NUMBERS, "<f4": WHOLES, "<u2": TEXTS}
# What a new sheet says of itself. A stored one is read by what it says, whatever has changed since.
COLUMNS = " ".join(f"{name}:{kind}" for kind, names in _SECTIONS.items() for name in names)


class _Layout:
    """The offset of each column in a sheet, in bytes for each of its companies."""

    def __init__(self, columns: str) -> None:
        pairs = (column.split(":") for column in columns.split())
        self.kinds = {name: np.dtype(kind) for name, kind in pairs}
        *starts, self.width = accumulate((kind.itemsize for kind in self.kinds.values()), initial=0)
        self.starts = dict(zip(self.kinds, starts, strict=True))


layout_of = cache(_Layout)
WIDTH = layout_of(COLUMNS).width


def span_of(names: Sequence[str], columns: str = COLUMNS) -> tuple[int, int]:
    """Return where the named columns start, and how far they reach, in bytes for each company."""
    layout = layout_of(columns)
    held = [name for name in names if name in layout.kinds]
    start = min((layout.starts[name] for name in held), default=0)
    end = max((layout.starts[name] + layout.kinds[name].itemsize for name in held), default=0)
    return start, end - start


def pack_sheets(results: Mapping[str, np.ndarray], rows: Positions) -> Iterator[dict[str, Any]]:
    """Yield the sheets for the `rows` of one group and period, in the order of companies' ids."""
    rows = rows[np.argsort(results["company_id"][rows])]
    ids, numbers, wholes, texts = (
        np.array([results[name][rows] for name in names], object if names is TEXTS else kind)
        for kind, names in _SECTIONS.items()
    )
    codes, words = pd.factorize(texts.ravel())
    quoted = np.array(list(map(json.dumps, words)), object)
    for start in range(0, len(rows), COMPANIES_ON_A_SHEET):
        held = np.s_[:, start : start + COMPANIES_ON_A_SHEET]
        coded = codes.reshape(texts.shape)[held]
        is_used = np.bincount(coded.ravel(), minlength=len(words)) > 0
        places = (np.cumsum(is_used) - 1).astype("<u2")[coded]
        sections = (ids[held], numbers[held], wholes[held], places)
        yield {
            "last_company": int(ids[held][0, -1]),
            "columns": COLUMNS,
            "words": f"[{', '.join(quoted[is_used])}]",
            "packed": b"".join(section.tobytes() for section in sections),
        }


def unpack_sheets(
    sheets: Sequence[Sequence[Any]], names: Sequence[str], columns: str = COLUMNS
) -> dict[str, np.ndarray]:
    """Join the sheets' named columns end to end, leaving out those that they lack.

    Each sheet is given as its ids, the `span_of` the names, and its words if any name is a text.
    """
    layout, first = layout_of(columns), span_of(names, columns)[0]
    ids, spans, *words = zip(*sheets, strict=True)
    sizes = [len(of_sheet) // layout.kinds["company_id"].itemsize for of_sheet in ids]
    found = {"company_id": np.frombuffer(b"".join(ids), layout.kinds["company_id"])}
    for name in (name for name in names if name in layout.kinds):
        start = layout.starts[name] - first
        end = start + layout.kinds[name].itemsize
        slices = (span[start * size : end * size] for span, size in zip(spans, sizes, strict=True))
        found[name] = np.frombuffer(b"".join(slices), layout.kinds[name])
    if words:
        of_each = list(map(json.loads, words[0]))
        every_word = np.array(list(chain(*of_each)), object)
        before = np.repeat(np.cumsum([0, *map(len, of_each[:-1])]), sizes)
        found |= {name: every_word[before + found[name]] for name in found if name in TEXTS}
    return found
