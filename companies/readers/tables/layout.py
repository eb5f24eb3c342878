"""Finds a table of many companies in a sheet: its header row, and which column holds what."""

from collections import defaultdict
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from companies.readers.headers import Field, Meaning, is_amount, meaning_of, shape_of, stem_of
from companies.readers.options import ReadOptions
from companies.readers.reading import Heading, Source, UnreadableTableError
from companies.readers.sheet import Sheet
from companies.readers.tables.header_rows import continued, under_periods
from companies.statements.notices import Place, UnreadableFileError, excerpt, refusal
from companies.statements.notices import gettext_noop as _
from companies.statements.units import Unit

NO_TABLE = ("no_table", "no_company_column")
_ROWS_SEARCHED, _ROWS_CONTINUING = 60, 3
_LAST_RANK = 100
COMPANY_FIELDS = {Field.COMPANY, Field.INN, Field.NAME}
PERIOD_FIELDS = {Field.PERIOD, Field.DATE, Field.YEAR}


class Slot(NamedTuple):
    """A column of amounts. Its `period` is None where each row states its own."""

    key: str
    period: int | None = None
    is_last_year: bool = False


@dataclass(frozen=True)
class Layout:
    """A table's header and columns. `titles` may state a period or a unit, the nearest first."""

    kind: str
    headers: list[str]
    first_row: int
    fields: dict[str, int]
    slots: dict[Slot, int]
    units: dict[Slot, Unit | None]
    titles: tuple[str, ...] = ()
    shape: str = ""
    header_row: int = 0

    @property
    def used(self) -> dict[int, str]:
        """Return the key of each column that is read, by position."""
        return {at: key for key, at in self.fields.items()} | {
            at: s.key for s, at in self.slots.items()
        }

    @property
    def has_dated_columns(self) -> bool:
        return any(slot.period for slot in self.slots)

    @property
    def has_period_field(self) -> bool:
        return bool(PERIOD_FIELDS & self.fields.keys())

    def header(self, column: int | None) -> str:
        return "" if column is None else excerpt(self.headers[column])


def find_layout(sheet: Sheet, options: ReadOptions) -> Layout:
    rows = [sheet.row(index) for index in range(min(len(sheet), _ROWS_SEARCHED))]
    saw_company = saw_amounts = False
    for index, row in enumerate(rows):
        mapping = options.mapping_for(shape_of(row)) if options.mappings else {}
        meanings = [meaning_of(cell, options.indicators, mapping) for cell in row]
        meanings = _with_titles_of_lines(meanings, rows[index + 1 :])
        names_company = any(m and m.key in COMPANY_FIELDS for m in meanings)
        saw_company |= names_company
        saw_amounts |= sum(bool(m and is_amount(m.key)) for m in meanings) > 1
        if not names_company:
            continue
        companies = [at for at, m in enumerate(meanings) if m and m.key in COMPANY_FIELDS]
        headers, first_row = under_periods(rows[index - 1], row) if index else row, index + 1
        for below in rows[first_row : first_row + _ROWS_CONTINUING]:
            if not (joined := continued(headers, below, companies)):
                break
            headers, first_row = joined, first_row + 1
        if headers != row:
            meanings = [meaning_of(cell, options.indicators, mapping) for cell in headers]
            meanings = _with_titles_of_lines(meanings, rows[first_row:])
        above = [sheet.caption, *(cell for each in rows[:index] for cell in each)]
        if layout := build_layout(sheet, headers, meanings, first_row):
            titles = ("\n".join(filter(None, above)),)
            return replace(layout, titles=titles, shape=shape_of(row), header_row=index)

    if saw_amounts and not saw_company:
        template = _("No column names the company. Head one “company”, “INN” or “name”.")
        raise refusal(NO_TABLE[1], template, place=Place(sheet.name), option="map")
    template = _(
        "No statements were recognised. Lines are known by their codes, such as “1600” or "
        "“line_1600”, or by their titles."
    )
    raise refusal(NO_TABLE[0], template, place=Place(sheet.name))


def _with_titles_of_lines(
    meanings: list[Meaning | None], below: list[list[str]]
) -> list[Meaning | None]:
    """Treat "Наименование" beside a value column as line titles, if that is what it lists."""
    if not any(meaning and meaning.key == Field.VALUE for meaning in meanings):
        return meanings

    def lists_lines(column: int) -> bool:
        texts = {row[column] for row in below if any(map(str.isalpha, row[column]))}
        titles = sum(bool(m and is_amount(m.key)) for m in map(meaning_of, texts))
        return titles > 2 or titles > len(texts) / 3

    return [
        Meaning(Field.LINE, _LAST_RANK) if m and m.key == Field.NAME and lists_lines(at) else m
        for at, m in enumerate(meanings)
    ]


def build_layout(
    sheet: Sheet, headers: list[str], meanings: list[Meaning | None], first_row: int
) -> Layout | None:
    """Build a layout from the headers, or return None if they make no table of amounts."""
    rivals = defaultdict(list)
    for column, meaning in enumerate(meanings):
        if meaning:
            rivals[Slot(meaning.key, meaning.period, meaning.is_last_year)].append(
                (meaning.rank, column)
            )
    keys = {slot.key for slot in rivals}
    is_long = {Field.LINE, Field.VALUE} <= keys
    slots = [
        slot for slot in rivals if (slot.key == Field.VALUE if is_long else is_amount(slot.key))
    ]
    dated = [slot for slot in slots if slot.period]
    # A table takes its periods either from its rows or from its headers.
    by_rows = not dated or (len(dated) < len(slots) and bool(keys & PERIOD_FIELDS))
    slots = [slot for slot in slots if not slot.period] if by_rows else dated
    if not slots:
        return None

    unwanted = {
        Field.VALUE,
        *(() if is_long else [Field.LINE]),
        *(() if by_rows else PERIOD_FIELDS),
    }
    if Field.PERIOD in keys:
        unwanted.add(Field.DATE)
    described = [slot for slot in rivals if not is_amount(slot.key) and slot.key not in unwanted]
    columns = {
        slot: _best(sheet, headers, rivals[slot], first_row) for slot in (*described, *slots)
    }
    return Layout(
        "long" if is_long else "wide" if by_rows else "named",
        headers,
        first_row,
        {slot.key: columns[slot] for slot in described},
        {slot: columns[slot] for slot in slots},
        {slot: getattr(meanings[columns[slot]], "unit", None) for slot in slots},
    )


def _best(sheet: Sheet, headers: list[str], rivals: list[tuple[int, int]], first_row: int) -> int:
    best_rank, best = min(rivals)
    for other in (column for rank, column in rivals if rank == best_rank and column != best):
        body = np.arange(first_row, len(sheet))
        first, second = (sheet.columns[at].take(body).cleaned() for at in (best, other))
        if not first.equals(second):
            raise refusal(
                "repeated_column",
                _("Columns %(first)s and %(second)s both hold “%(header)s”, and they differ."),
                place=Place(sheet.name, sheet.offset + first_row),
                first=best + 1,
                second=other + 1,
                header=excerpt(headers[best]),
            )
    return best


def headings(
    sheet: Sheet, headers: list[str], first_row: int, used: dict[int, str]
) -> list[Heading]:
    """Return a heading for each distinct header: the years of one line are mapped together."""
    found: dict[str, Heading] = {}
    sample = range(first_row, min(first_row + 20, len(sheet)))
    for column, header in enumerate(headers):
        stem = stem_of(header)
        if header and not (stem in found and found[stem].key):
            example = next(filter(None, (sheet.columns[column].text(row) for row in sample)), "")
            found[stem] = Heading(
                excerpt(header, 120), stem, used.get(column, ""), excerpt(example, 40)
            )
    return list(found.values())


def with_likeliest_header(
    sheet: Sheet, options: ReadOptions, cause: UnreadableFileError
) -> UnreadableFileError:
    """Attach the likeliest header row to a refusal, for the user to map by hand."""
    rows = [sheet.row(index) for index in range(min(len(sheet) - 1, _ROWS_SEARCHED))]
    widths = [sum(map(bool, row)) for row in rows]
    if max(widths, default=0) < 2:
        return cause
    index = next(index for index, width in enumerate(widths) if width > 0.6 * max(widths))
    shape = shape_of(rows[index])
    meanings = (
        meaning_of(cell, options.indicators, options.mapping_for(shape)) for cell in rows[index]
    )
    used = {column: meaning.key for column, meaning in enumerate(meanings) if meaning}
    listed = headings(sheet, rows[index], index + 1, used)
    return UnreadableTableError(cause, Source("unknown", "", sheet.name, [], shape, listed))
