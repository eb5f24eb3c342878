"""Joins headers of several rows: years over or under titles, codes, units and column numbers."""

import re
from collections.abc import Collection

from companies.readers.headers import is_amount, meaning_of
from companies.statements.periods import parse_period
from companies.statements.units import UNIT_WORDS

_UNIT_ALONE = re.compile(rf"\(?(?:{UNIT_WORDS}|(?:\w+\.? )?rub|чел\.?)\)?", re.I)
_LEAST_NUMBERED = 3


def under_periods(above: list[str], row: list[str]) -> list[str]:
    """Return the header row, with the periods from the row above joined to its lines."""
    first = next((at for at, cell in enumerate(above) if at and cell), 0)
    periods = [cell for cell in above[first:] if cell]
    if len(periods) < 2 or not all(map(parse_period, periods)):
        return row
    dated, spanning = row[:first], ""
    for upper, cell in zip(above[first:], row[first:], strict=True):
        spanning = upper or spanning
        both = meaning_of(f"{spanning}, {cell}") if cell else None
        dated.append(f"{spanning}, {cell}" if both and both.period else cell)
    return dated


def continued(row: list[str], below: list[str], company_columns: Collection[int]) -> list[str]:
    """Return both rows as one if the second continues the header, and otherwise an empty list."""
    if _numbers_the_columns(below):
        return row
    if any(below[at] for at in company_columns):
        return []
    lower = [meaning_of(cell) for cell in below]
    units = [bool(_UNIT_ALONE.fullmatch(cell)) for cell in below]
    known = sum(bool(meaning or is_unit) for meaning, is_unit in zip(lower, units, strict=True))
    if known <= sum(map(bool, below)) / 2:
        return []
    joined, spanning = [], ""
    for upper, cell, meaning, is_unit in zip(row, below, lower, units, strict=True):
        # A merged cell has its text in the first of its columns only.
        spanning = upper or spanning
        both = meaning_of(f"{spanning}, {cell}") if cell else None
        if (both and both.period) or (upper and is_unit):
            joined.append(f"{spanning}, {cell}")
        else:
            joined.append(cell if meaning and is_amount(meaning.key) else upper or cell)
    return joined


def _numbers_the_columns(row: list[str]) -> bool:
    """Return whether a row numbers the columns. Official tables letter the first few."""
    cells = [cell for cell in row if cell]
    lettered = [cell for cell, letter in zip(cells, "АБВГ", strict=False) if cell == letter]
    numbers = cells[len(lettered) :]
    counted = [str(number + 1) for number in range(len(numbers))]
    return len(numbers) >= _LEAST_NUMBERED and numbers == counted
