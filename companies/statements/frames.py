"""Statements in bulk: the shape in which they pass from readers to storage and to methods."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any, Self

import numpy as np
import pandas as pd
import pyarrow as pa
from numpy.typing import NDArray

from companies.statements.lines import ITEMS, LINES, Form, codes_of
from companies.statements.notices import Level, Notice, Place
from companies.statements.periods import period_code

Floats = NDArray[np.float64]
Flags = NDArray[np.bool_]
Positions = NDArray[np.intp]

# What tells filings apart: a period has one own filing, and a comparative from each later one.
SLOT = ["company", "period", "comparative_of"]


@dataclass(frozen=True)
class Statements:
    """Two frames with the same index, a row for each filing.

    `filings` has `company`, `period`, `name`, `industry`, `edition`, `simplified`, `derived`
    (the codes of totals that were worked out), `comparative_of` (the period of the later filing
    that gave it, or 0), `correction` (its number, or -1), and `file`, `sheet` and `row`.
    `amounts` has a column for each line code and each indicator given directly; NaN is unknown.
    """

    filings: pd.DataFrame
    amounts: pd.DataFrame

    def __len__(self) -> int:
        return len(self.filings)

    @classmethod
    def concat(cls, parts: Sequence["Statements"]) -> Self:
        if len(parts) == 1:
            return cls(
                parts[0].filings.reset_index(drop=True), parts[0].amounts.reset_index(drop=True)
            )
        return cls(
            pd.concat([part.filings for part in parts], ignore_index=True),
            pd.concat([part.amounts for part in parts], ignore_index=True),
        )

    def take(self, rows: Flags | Positions) -> Self:
        if rows.dtype == bool and rows.all():
            return self.concat([self])
        return type(self)(
            self.filings.iloc[rows].reset_index(drop=True),
            self.amounts.iloc[rows].reset_index(drop=True),
        )

    def in_order(self) -> Self:
        """Sort by company, and then from the earliest period to the latest."""
        order = self.filings.reset_index(drop=True).sort_values(SLOT).index
        is_kept = order.is_monotonic_increasing and isinstance(self.filings.index, pd.RangeIndex)
        return self if is_kept else self.take(order.to_numpy())

    def has(self, form: Form) -> Flags:
        present: Flags = np.any([~np.isnan(self.line(code)) for code in codes_of(form)], axis=0)
        return present

    def line(self, code: str) -> Floats:
        column = self._columns.get(code)
        return np.full(len(self), np.nan) if column is None else column

    @cached_property
    def _columns(self) -> dict[str, Floats]:
        columns = np.ascontiguousarray(self.amounts.to_numpy(dtype=float).T)
        return dict(zip(self.amounts.columns.tolist(), columns, strict=True))

    def items(self) -> pd.DataFrame:
        """Return the named items, followed by the indicators that were given directly."""
        named = {item: self.line(line.code) for item, line in ITEMS.items()}
        given = {key: self.line(key) for key in self.amounts.columns if key not in LINES}
        return pd.DataFrame(named | given, index=self.filings.index)

    def notice(
        self, position: int, level: Level, code: str, template: str, **values: Any
    ) -> Notice:
        """Return a notice about one filing, which points to the row that it came from."""
        company, period, sheet, row, file = (column[position] for column in self._whereabouts)
        return Notice(
            level,
            code,
            template,
            values,
            Place(sheet, row or None, file=file),
            company,
            period_code(period),
        )

    @cached_property
    def _whereabouts(self) -> list[list]:
        return [
            self.filings[name].tolist() for name in ("company", "period", "sheet", "row", "file")
        ]


def net(*terms: Floats) -> Floats:
    """Sum the terms, giving exactly zero where they cancel, not a floating-point residue."""
    total: Floats = sum(terms[1:], terms[0])
    size = sum((np.abs(term) for term in terms[1:]), np.abs(terms[0]))
    return np.where(np.isfinite(total) & (np.abs(total) <= 1e-13 * size), 0.0, total)


def map_distinct(texts: pd.Series, convert: Callable[[Any], object]) -> pd.Series:
    """Convert each distinct text once: a column of 200,000 periods has five."""
    codes, distinct = pd.factorize(texts)
    converted = np.array([convert(text) for text in distinct.tolist()], dtype=object)
    return pd.Series(converted[codes], index=texts.index, dtype=object)


def is_among(texts: pd.Series | pd.Index, among: pd.Series | pd.Index) -> Flags:
    """Flag the texts found in `among`. `isin` makes an object of each, and takes seconds."""
    return pd.Index(among).unique().get_indexer(pd.Index(texts)) >= 0


def first_that_holds(cases: Mapping[str, Flags | np.bool_], otherwise: str = "") -> np.ndarray:
    """Return, for each row, the first of the words whose flag is set."""
    words = np.array([*map(str, cases), str(otherwise)], dtype=object)
    chosen: np.ndarray = words[np.select(list(cases.values()), list(range(len(cases))), -1)]
    return chosen


def same_text(count: int, text: str) -> np.ndarray:
    """Return an array that repeats one string object. `np.full` would make one per cell."""
    return np.array([text], dtype=object).repeat(count)


def in_thousands(amounts: Floats, roubles_per_unit: np.ndarray | int) -> Floats:
    """Convert amounts to thousands. Whole factors keep 52,000,000 roubles exactly 52,000."""
    if np.all(roubles_per_unit == 1000):
        return amounts
    up, down = np.maximum(roubles_per_unit / 1000, 1), np.maximum(1000 / roubles_per_unit, 1)
    converted: Floats = amounts * up / down
    return converted


def frame_of(
    columns: Mapping[str, np.ndarray], index: pd.Index | None = None, copy: bool = True
) -> pd.DataFrame:
    """Build a frame whose texts stay objects: pandas would encode each one anew."""
    kept = {
        n: pd.Series(v, index, object, copy=False) if v.dtype == object else v
        for n, v in columns.items()
    }
    return pd.DataFrame(kept, index, copy=copy)


def rows_by(frame: pd.DataFrame, column: str) -> dict[Any, Positions]:
    """Return the positions of the rows that share each value of a column."""
    return {key: np.asarray(rows) for key, rows in frame.groupby(column).indices.items()}


def end_to_end(cells: pa.Array) -> pa.Buffer:
    """Return the concatenated bytes of an array of texts or bytes, without copying."""
    _nulls, offsets, content = cells.buffers()
    if not len(cells) or content is None:
        return pa.py_buffer(b"")
    ends = np.frombuffer(offsets, np.int32, len(cells) + 1, 4 * cells.offset)
    return content[ends[0] : ends[-1]]


def cells_of(column: pd.Series) -> list[Any]:
    """Return a column as plain Python values, with None for unknown."""
    cells: list[Any] = column.to_numpy(dtype=object, na_value=None).tolist()  # type: ignore[call-overload]
    return cells


def name_flags(flags: Mapping[str, Flags]) -> np.ndarray:
    """Return, for each row, the names whose flag is set, joined by spaces. Up to 63 names."""
    masks = sum(flag.astype(np.int64) << bit for bit, flag in enumerate(flags.values()))
    distinct, which = np.unique(masks, return_inverse=True)
    texts = [" ".join(n for bit, n in enumerate(flags) if mask >> bit & 1) for mask in distinct]
    return np.array(texts, dtype=object)[which]


def with_inherited_industries(filings: pd.DataFrame) -> pd.DataFrame:
    """Give a filing without a code its company's last one. `filings` must be in order."""
    stated = filings[["industry", "edition"]].where(filings["industry"] != "")
    inherited = stated.groupby(filings["company"], sort=False).ffill()
    return filings.assign(
        industry=inherited["industry"].fillna(""),
        edition=inherited["edition"].fillna(0).astype(int),
    )


def with_latest_names(filings: pd.DataFrame) -> pd.DataFrame:
    """Call each company by the name in its latest filing. `filings` must be in order."""
    stated = filings["name"].where(filings["name"] != "")
    return filings.assign(name=stated.groupby(filings["company"]).transform("last").fillna(""))
