"""Finding a wide table in a sheet: its header row, and which column holds what."""

import re
from collections import defaultdict
from dataclasses import dataclass

import numpy as np

from companies.readers.headers import Field, Meaning, meaning_of
from companies.readers.sheet import Sheet
from companies.statements.notices import Place, excerpt, refusal
from companies.statements.notices import gettext_noop as _

_ROWS_SEARCHED = 60
_COMPANY_FIELDS = {Field.COMPANY, Field.INN, Field.NAME}
_FIELDS = set(Field)


@dataclass(frozen=True)
class Layout:
    headers: list[str]
    first_row: int
    columns: dict[str, int]
    meanings: dict[str, Meaning]
    title: str

    @property
    def amount_keys(self) -> list[str]:
        return [key for key in self.columns if key not in _FIELDS]

    def header(self, key: str) -> str:
        return excerpt(self.headers[self.columns[key]])


def find_layout(sheet: Sheet, indicators: frozenset[str]) -> Layout:
    rows = [sheet.row(index) for index in range(min(len(sheet), _ROWS_SEARCHED))]
    saw_company = saw_amounts = False
    for index, row in enumerate(rows):
        headers, meanings = row, [meaning_of(cell, indicators) for cell in row]
        keys = {meaning.key for meaning in meanings if meaning}
        first_row = index + 1
        if keys & _COMPANY_FIELDS and first_row < len(rows):
            below = _second_header_row(meanings, rows[first_row], indicators)
            if below:
                headers = [
                    b if m else a for a, b, m in zip(row, rows[first_row], below, strict=True)
                ]
                meanings = [b or a for a, b in zip(meanings, below, strict=True)]
                keys = {meaning.key for meaning in meanings if meaning}
                first_row += 1
        if keys & _COMPANY_FIELDS and keys - _FIELDS:
            columns = _choose_columns(sheet, headers, meanings, first_row)
            chosen = {key: meanings[at] or Meaning(key) for key, at in columns.items()}
            title = " ".join(cell for above in rows[:index] for cell in above if cell)
            return Layout(headers, first_row, columns, chosen, title)
        saw_company |= bool(keys & _COMPANY_FIELDS)
        saw_amounts |= len(keys - _FIELDS) > 1

    if saw_amounts and not saw_company:
        template = _("No column names the company. Head one “company”, “INN” or “name”.")
        raise refusal("no_company_column", template, place=Place(sheet.name))
    raise refusal(
        "no_table",
        _(
            "No table of statements was found. It needs a row for each company and period, and a "
            "column for each line, headed like “1600”, “line_1600” or “total_assets”."
        ),
        place=Place(sheet.name),
    )


def _second_header_row(
    above: list[Meaning | None], row: list[str], indicators: frozenset[str]
) -> list[Meaning | None]:
    """The meanings in `row` if it continues the header, as line codes under their titles do."""
    if any(cell for cell, m in zip(row, above, strict=True) if m and m.key in _COMPANY_FIELDS):
        return []
    meanings = [meaning_of(cell, indicators) for cell in row]
    filled = sum(map(bool, row))
    return meanings if filled and sum(map(bool, meanings)) > filled / 2 else []


def _choose_columns(
    sheet: Sheet, headers: list[str], meanings: list[Meaning | None], first_row: int
) -> dict[str, int]:
    rivals = defaultdict(list)
    for index, meaning in enumerate(meanings):
        if meaning:
            rivals[meaning.key].append((meaning.rank, index))
    columns = {}
    body = np.arange(first_row, len(sheet))
    for key, candidates in rivals.items():
        best_rank, best = min(candidates)
        for index in (index for rank, index in candidates if rank == best_rank and index != best):
            first, second = (sheet.columns[at].take(body).cleaned() for at in (best, index))
            if not first.equals(second):
                raise refusal(
                    "repeated_column",
                    _("Columns %(first)s and %(second)s both hold “%(header)s”, and they differ."),
                    place=Place(sheet.name, first_row),
                    first=best + 1,
                    second=index + 1,
                    header=excerpt(headers[best]),
                )
        columns[key] = best
    return columns


def dated_title(title: str) -> list[str]:
    """The phrases of a title that may name its period, as in "Отчётность за 2024 год"."""
    return re.findall(r"(?<!\w)(?:за|на|for|as at|as of) (.{0,25}?\d{4}(?:Q[1-4])?)", title, re.I)
