"""Handles sheets that hold several tables one under another, or a transposed table."""

import re
from collections.abc import Iterator
from dataclasses import replace
from itertools import pairwise

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from companies.readers.headers import Field, is_amount, meaning_of
from companies.readers.limits import MAX_COLUMNS, MAX_TABLES, too_large
from companies.readers.options import ReadOptions
from companies.readers.sheet import Column, Sheet
from companies.readers.tables.layout import COMPANY_FIELDS, PERIOD_FIELDS, Layout, find_layout
from companies.statements.notices import gettext_noop as _
from companies.statements.periods import parse_period, period_in_title
from companies.statements.units import UNIT_WORDS, unit_mentioned

_TITLE_ROWS = 10
_UNIT_IN_NAME = re.compile(rf"\b(?:{UNIT_WORDS}|тыс|млн)\W*$", re.I)
_LABEL = re.compile(r"(?:по )?(?:инн|кпп|окпо|огрн):?", re.I)
_NOTE_OF_UNIT = re.compile(
    r"\b(?:в|in) (?:тыс|млн|миллион|руб|thous|million|ro?ub)|^\W*(?:единиц|units?\b)", re.I
)


def tables_in(sheet: Sheet, options: ReadOptions) -> Iterator[tuple[Sheet, Layout]]:
    """Yield each table with its layout.

    A header that only repeats, as on each page, starts none.
    """
    layout = find_layout(sheet, options)
    end = _notes_start(sheet, len(sheet), layout.first_row)
    notes = [text for text in _texts(sheet, end, len(sheet)) if _NOTE_OF_UNIT.search(text)]
    starts = [0, *_later_starts(sheet, layout, options), end if notes else len(sheet)]
    titles: tuple[str, ...] = (
        "\n".join(notes),
        sheet.name if _UNIT_IN_NAME.search(sheet.name) else "",
    )
    for start, stop in pairwise(starts):
        part = sheet.part(start, stop)
        own = find_layout(part, options) if len(starts) > 2 else layout
        titles = (*own.titles, *titles)
        yield part, replace(own, titles=titles)


def _later_starts(sheet: Sheet, layout: Layout, options: ReadOptions) -> list[int]:
    starts, title, floor = [], layout.titles[0], layout.first_row
    header = sheet.row(layout.header_row)
    for index in _rows_naming_the_company(sheet, layout):
        row = sheet.row(index)
        mapping = options.mapping_for(layout.shape)
        meanings = [meaning_of(cell, options.indicators, mapping) for cell in row]
        if not any(m and (is_amount(m.key) or m.key == Field.VALUE) for m in meanings):
            continue
        start, floor = _notes_start(sheet, index, floor), index + 1
        own_title = "\n".join(_texts(sheet, start, index))
        if row != header or any(
            stated(own_title) not in (None, stated(title))
            for stated in (period_in_title, unit_mentioned)
        ):
            starts.append(start)
            header, title = row, own_title
        if len(starts) >= MAX_TABLES:
            raise too_large(_("The sheet has more than %(limit)s tables."), limit=MAX_TABLES)
    return starts


def _rows_naming_the_company(sheet: Sheet, layout: Layout) -> list[int]:
    columns = (sheet.columns[at] for key, at in layout.fields.items() if key in COMPANY_FIELDS)
    labels = [column.texts[layout.header_row].as_py() for column in columns]
    found = np.zeros(len(sheet), dtype=bool)
    for column in sheet.columns:
        joined = column.joined()
        if any(label.encode() in joined for label in labels):
            found |= np.asarray(pc.is_in(column.texts, pa.array(labels, pa.string())))
    return [at for at in np.flatnonzero(found).tolist() if at >= layout.first_row]


def _notes_start(sheet: Sheet, end: int, floor: int) -> int:
    """Return where the rows of loose text just before `end` begin."""
    start = end
    while start > max(floor, end - _TITLE_ROWS):
        cells = [cell for cell in sheet.row(start - 1) if cell]
        if len(cells) > 2 or any(not re.search(r"[^\W\d]", cell) for cell in cells[1:]):
            break
        start -= 1
    return start


def _texts(sheet: Sheet, start: int, end: int) -> list[str]:
    return [" ".join(filter(None, sheet.row(index))) for index in range(start, end)]


def upright(sheet: Sheet) -> Sheet:
    """Transpose a table of several companies that has a column, not a row, for each filing."""
    if len(sheet) > MAX_COLUMNS or len(sheet.columns) < 3:
        return sheet
    keys = [getattr(meaning_of(label), "key", "") for label in sheet.columns[0].cleaned()]
    named, dated = (
        next((at for at, key in enumerate(keys) if key in fields), None)
        for fields in (COMPANY_FIELDS, PERIOD_FIELDS)
    )
    if named is None or dated is None:
        return sheet
    filings = [f for f in zip(sheet.row(named), sheet.row(dated), strict=True) if any(f)][1:]
    # A form's heading has labels too, but further facts follow in the same row.
    if len({company for company, _period in filings}) < 2 or not all(
        company and parse_period(period) and not _LABEL.fullmatch(company)
        for company, period in filings
    ):
        return sheet
    top = min(named, dated)
    title = "\n".join(_texts(sheet, 0, top))
    texts = pa.concat_arrays([column.texts for column in sheet.columns])
    stored = [column.numbers for column in sheet.columns if column.numbers is not None]
    numbers = np.concatenate(stored) if stored else None
    across = len(sheet) * np.arange(len(sheet.columns))
    transposed = [Column(texts, numbers).take(across + row) for row in range(top, len(sheet))]
    return Sheet(sheet.name, transposed, separator=sheet.separator, caption=title)
