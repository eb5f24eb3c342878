"""Parses amounts as people write them: 1 234,5 and 1,234.5 and (1 234) and a dash for nothing."""

import re
from collections.abc import Callable, Collection, Mapping
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from dataclasses import dataclass
from typing import TypeVar

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc

from companies.readers.options import DecimalMark
from companies.readers.sheet import Column
from companies.statements.frames import Flags, Floats, Positions
from companies.statements.notices import Place, refusal
from companies.statements.notices import gettext_noop as _

# No company's books come near this in any unit, and squares of it still fit in a float.
LARGEST_AMOUNT = 1e18

Key = TypeVar("Key")

_BLANK = ("", "-", "--", "(-)", "()", "na", "nan", "null", "none", "x", "х", "\\n")
_UNKNOWN = ("n/a", "н/д", "н.д.", "нд", "нетданных", "?")
_SPACES = "\\s\u00a0\u2000-\u200b\u202f\u2060\ufeff"
_CELLS_AT_ONCE, _ROWS_WORTH_THREADS = 250_000, 20_000
# Most cells are of this shape, which has one reading and needs no tidying.
_USUAL = "^-?(?:[0-9]+|[0-9]{1,3}(?:[ \u00a0][0-9]{3})+)(?:[.,][0-9]{1,2})?$"
# What a spreadsheet's money format adds, whatever unit the amounts are in.
_CURRENCY_SIGN = r"₽|р\.$"
_EXPONENT = r"(?:e[+-]?[0-9]{1,3})?"


def _pattern(decimal: str, grouping: str) -> str:
    whole = rf"(?:[0-9]+|[1-9][0-9]{{0,2}}(?:[{grouping}][0-9]{{3}})+)"
    return rf"-?(?:{whole}(?:[{decimal}][0-9]*)?|[{decimal}][0-9]+){_EXPONENT}"


_MARKS = {DecimalMark.POINT: (".", ","), DecimalMark.COMMA: (",", ".")}


@dataclass(frozen=True)
class Numbers:
    values: Floats
    blank: Flags
    invalid: Flags


class _Spelled:
    """Cells that are written in a less usual way."""

    def __init__(self, raw: pd.Series, is_ratio: Flags) -> None:
        self.raw, self.is_ratio = raw.str.strip(), is_ratio
        texts = _tidy(raw)
        self.percent = texts.str.endswith("%").to_numpy() & is_ratio
        self.texts = texts.mask(self.percent, texts.str.removesuffix("%"))
        # Digits grouped by spaces are not grouped by anything else, and "12 34" is two numbers.
        spaced = self._raw_has(f"[0-9][{_SPACES}'’]+[0-9]")
        misgrouped = self._raw_has(
            f"^[^.,]*[0-9][{_SPACES}]+(?:[0-9]{{1,2}}(?:[^0-9]|$)|[0-9]{{4}})"
        )
        self.fits = {
            mark: self.texts.str.fullmatch(_pattern(decimal, grouping)).to_numpy()
            & ~(spaced & texts.str.contains(grouping, regex=False).to_numpy())
            & ~misgrouped
            for mark, (decimal, grouping) in _MARKS.items()
        }
        self.fits_both = self.fits[DecimalMark.POINT] & self.fits[DecimalMark.COMMA]

    def _raw_has(self, pattern: str) -> Flags:
        found: Flags = self.raw.str.contains(pattern).to_numpy()
        return found

    def attested_marks(self) -> list[DecimalMark]:
        """Return the decimal marks that some cell cannot be read without."""
        return [mark for mark in DecimalMark if (self.fits[mark] & ~self.fits_both).any()]

    def ambiguous(self) -> Positions:
        return np.flatnonzero(self.fits_both & self.texts.str.contains("[.,]").to_numpy())

    def read(self, mark: DecimalMark) -> Numbers:
        values = np.full(len(self.texts), np.nan)
        # A cell that fits only the other mark is still unambiguous, so that is tried first.
        for candidate in sorted(DecimalMark, key=lambda each: each is mark):
            decimal, grouping = _MARKS[candidate]
            texts = self.texts[self.fits[candidate]].str.replace(grouping, "", regex=False)
            digits = pa.array(texts.str.replace(decimal, ".", regex=False))
            values[self.fits[candidate]] = pc.cast(digits, pa.float64())
        values[np.abs(values) > LARGEST_AMOUNT] = np.nan
        values[self.percent] /= 100
        values[self.texts.isin(("inf", "∞")) & self.is_ratio] = np.inf
        values[self.texts.isin(("-inf", "-∞")) & self.is_ratio] = -np.inf
        blank, unknown = (self.texts.isin(words).to_numpy() for words in (_BLANK, _UNKNOWN))
        return Numbers(values, blank, np.isnan(values) & ~blank & ~unknown)


def shows_currency(text: str) -> bool:
    return bool(re.search(_CURRENCY_SIGN, text.strip()))


def _plain_numbers(column: Column) -> tuple[Floats, Flags]:
    """Read stored numbers and bare integers, and flag empty cells. These need no interpretation."""
    empty = pc.binary_length(column.texts).to_numpy() == 0
    values = _integers(column, empty) if column.numbers is None else column.numbers.copy()
    values[np.abs(values) > LARGEST_AMOUNT] = np.nan
    return values, empty


def _integers(column: Column, empty: Flags) -> Floats:
    texts = column.texts
    if not column.joined().translate(None, b"-0123456789"):
        # Unless a dash stands alone or out of place, the whole column is of integers.
        with suppress(pa.ArrowInvalid):
            return _parsed(texts, ~empty)
    plain = pc.ascii_is_decimal(pc.ascii_ltrim(texts, "-"))
    return _parsed(texts, np.asarray(pc.and_not(plain, pc.starts_with(texts, "--"))))


def _parsed(texts: pa.StringArray, wanted: Flags) -> Floats:
    values = np.full(len(texts), np.nan)
    values[wanted] = pc.cast(texts if wanted.all() else texts.filter(wanted), pa.float64())
    return values


def _read_usual(column: Column, values: Floats, blank: Flags) -> set[DecimalMark]:
    """Fill in `values`, and return the decimal marks that the cells have."""
    rows = np.flatnonzero(np.isnan(values) & ~blank)
    if not len(rows):
        return set()
    texts = column.texts.take(pa.array(rows))
    is_usual = pc.match_substring_regex(texts, _USUAL)
    texts = texts.filter(is_usual)
    marks = {m for m, pair in _MARKS.items() if pc.any(pc.match_substring(texts, pair[0])).as_py()}
    for old, new in ((" ", ""), ("\u00a0", ""), (",", ".")):
        texts = pc.replace_substring(texts, old, new)
    read = pc.cast(texts, pa.float64()).to_numpy()
    values[rows[np.asarray(is_usual)]] = np.where(np.abs(read) <= LARGEST_AMOUNT, read, np.nan)
    return marks


def _read_spelled(
    texts: pa.ChunkedArray, is_ratio: Flags, mark: DecimalMark
) -> tuple[Numbers, set[DecimalMark], Flags]:
    """Parse unusual cells, in batches to save memory.

    Return the numbers, the decimal marks that they attest, and which cells are ambiguous.
    """
    count, attested = len(texts), set[DecimalMark]()
    numbers = Numbers(np.empty(count), np.empty(count, bool), np.empty(count, bool))
    ambiguous = np.zeros(count, bool)
    for start in range(0, count, _CELLS_AT_ONCE):
        batch = slice(start, start + _CELLS_AT_ONCE)
        spelled = _Spelled(pd.Series(texts[batch], dtype="str"), is_ratio[batch])
        attested.update(spelled.attested_marks())
        ambiguous[start + spelled.ambiguous()] = True
        read = spelled.read(mark)
        for whole, part in zip(vars(numbers).values(), vars(read).values(), strict=True):
            whole[batch] = part
    return numbers, attested, ambiguous


def _tidy(texts: pd.Series) -> pd.Series:
    texts = texts.str.lower().str.replace(f"[{_SPACES}'’\"]|^=", "", regex=True)
    texts = texts.str.replace(_CURRENCY_SIGN, "", regex=True)
    texts = texts.str.replace("[−‐‑‒–—―]", "-", regex=True).str.removeprefix("+")
    texts = texts.str.replace("([0-9)-])[¹²³⁴⁵⁶⁷⁸⁹]$", r"\1", regex=True)
    # The register glues a footnote's number to the bracket: "(92 853)2".
    texts = texts.str.replace(r"^\(-\)[0-9]$", "-", regex=True)
    texts = texts.str.replace(r"^\(-?([0-9.,].*)\)[0-9]?$", r"-\1", regex=True)
    return texts.str.replace(r"^([0-9][0-9.,]*)-$", r"-\1", regex=True)


def read_numbers(
    columns: Mapping[Key, Column],
    ratios: Collection[Key],
    decimal: DecimalMark | None,
    separator: str,
    locate: Callable[[Key, int], Place],
) -> dict[Key, Numbers]:
    """Read a table's columns together, so that any cell can settle what "1,234" means."""
    is_long = any(len(column.texts) > _ROWS_WORTH_THREADS for column in columns.values())
    with ThreadPoolExecutor(pa.cpu_count()) as pool:
        parsed = (pool.map if is_long else map)(_plain_numbers, columns.values())
        plain = dict(zip(columns, parsed, strict=True))
    ungrouped = any((np.abs(values) >= 1000).any() for values, _blank in plain.values())
    attested = {mark for key in plain for mark in _read_usual(columns[key], *plain[key])}
    rows = {
        key: np.flatnonzero(np.isnan(values) & ~blank) for key, (values, blank) in plain.items()
    }
    keys, sizes = list(rows), [len(each) for each in rows.values()]
    texts = pa.chunked_array([columns[k].texts.take(pa.array(rows[k])) for k in keys], pa.string())
    is_ratio, starts = np.repeat([key in ratios for key in keys], sizes), np.cumsum([0, *sizes])
    read, marks, ambiguous = _read_spelled(texts, is_ratio, decimal or DecimalMark.POINT)

    attested = {decimal} if decimal else attested | marks
    doubtful = texts.filter(pa.array(ambiguous))
    if len(attested) != 1:
        # A point is a decimal point where commas part the cells, or thousands go ungrouped.
        point_is_decimal = not attested and (separator == "," or ungrouped)
        asked = pc.match_substring_regex(doubtful, "," if point_is_decimal else "[,.]")
        for index in np.flatnonzero(ambiguous)[np.asarray(asked, bool)][:1].tolist():
            column = int(np.searchsorted(starts, index, "right")) - 1
            raise refusal(
                "ambiguous_number",
                _("“%(text)s” could be thousands or a fraction. State the decimal mark."),
                place=locate(keys[column], int(rows[keys[column]][index - starts[column]])),
                option="decimal",
                text=texts[index].as_py().strip(),
            )
    elif not decimal and DecimalMark.COMMA in attested:
        again = _read_spelled(doubtful, is_ratio[ambiguous], DecimalMark.COMMA)[0]
        read.values[ambiguous] = again.values

    numbers = {}
    for key, start, end in zip(keys, starts, starts[1:], strict=False):
        values, blank = plain[key]
        invalid = np.zeros(len(values), dtype=bool)
        values[rows[key]] = read.values[start:end]
        blank[rows[key]] = read.blank[start:end]
        invalid[rows[key]] = read.invalid[start:end]
        numbers[key] = Numbers(values, blank, invalid)
    return numbers
