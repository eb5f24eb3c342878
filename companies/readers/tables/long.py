"""Reads long tables: a row for each company, period and line."""

import numpy as np
import pandas as pd

from companies.readers.headers import Field, is_amount, meaning_of, stem_of
from companies.readers.limits import MAX_CELLS, MAX_FILINGS, check_rows, check_table_size
from companies.readers.numbers import Numbers, read_numbers
from companies.readers.reading import Heading, Reading
from companies.readers.tables.descriptions import NO_PERIOD
from companies.readers.tables.layout import Slot
from companies.readers.tables.rows import SPOILT_BY_CONFLICT, SPOILT_BY_TEXT, UNUSED_LINES, Table
from companies.statements.completion import complete
from companies.statements.frames import Flags, Floats, Positions, Statements, in_thousands
from companies.statements.lines import is_money
from companies.statements.notices import Level, Notice, excerpt
from companies.statements.notices import gettext_noop as _
from companies.statements.periods import period_code

_MOST_NAMES_LISTED = 200
_LOST_LINE = _("Row %(row)s was skipped and may be a line of this filing, so it is skipped too.")


def read_long(table: Table) -> Reading:
    layout = table.layout
    which_name, names = pd.factorize(table.descriptions.texts(Field.LINE))
    mapping = table.options.mapping_for(layout.shape)
    meanings = [meaning_of(name, table.options.indicators, mapping) for name in names]
    keys = [
        m.key if m and is_amount(m.key) and not m.period and not m.is_last_year else ""
        for m in meanings
    ]
    _list_unknown_lines(table, [name for name, key in zip(names, keys, strict=True) if not key])
    distinct, which_key = np.unique(np.array(keys, dtype=str), return_inverse=True)
    lines = which_key[which_name]
    is_known = (distinct != "")[lines]
    table.good &= is_known

    money = np.array([is_money(key) for key in distinct], dtype=bool)[lines]
    numbers = _numbers(table, np.isin(distinct, list(table.options.indicators))[lines])
    roubles = table.roubles_per_unit(list(layout.slots))
    by_name = np.array([m.unit.roubles if m and m.unit else 0 for m in meanings], dtype=int)[
        which_name
    ]
    parts = []
    for slot, column in numbers.items():
        unit = np.where((by_name > 0) & (table.options.unit is None), by_name, roubles[slot])
        values = in_thousands(column.values, np.where(money, unit, 1000))
        block = table.at_period(slot.period)
        parts.append(
            _pivot(
                block,
                slot,
                Numbers(values, column.blank, column.invalid),
                np.where(is_known, lines, -1),
                distinct.tolist(),
            )
        )
    named = [
        Heading(excerpt(n, 120), stem_of(n), key, "")
        for n, key in zip(names, keys, strict=True)
        if n
    ]
    return Reading(
        Statements.concat(parts), table.notices, [table.source(named[:_MOST_NAMES_LISTED])]
    )


def _list_unknown_lines(table: Table, names: list[str]) -> None:
    if names:
        listed = ", ".join(excerpt(name) or "“”" for name in names[:_MOST_NAMES_LISTED])
        more = ", …" if len(names) > _MOST_NAMES_LISTED else ""
        table.note(Level.WARNING, "unused_lines", UNUSED_LINES, lines=listed + more)


def _numbers(table: Table, is_ratio: Flags) -> dict[Slot, Numbers]:
    """Parse the amounts, skipping rows of unknown lines so that they raise no questions."""
    slots = table.layout.slots
    rows = {ratio: np.flatnonzero(table.good & (is_ratio == ratio)) for ratio in (False, True)}
    found = read_numbers(
        {
            (s, r): table.sheet.columns[at].take(table.rows[rows[r]])
            for s, at in slots.items()
            for r in rows
        },
        {(slot, True) for slot in slots},
        table.options.decimal,
        table.sheet.separator,
        lambda key, position: table.place(slots[key[0]], rows[key[1]][position]),
    )
    count = len(table.rows)
    numbers = {
        s: Numbers(np.full(count, np.nan), np.zeros(count, bool), np.zeros(count, bool))
        for s in slots
    }
    for (slot, ratio), part in found.items():
        for whole, parsed in zip(vars(numbers[slot]).values(), vars(part).values(), strict=True):
            whole[rows[ratio]] = parsed
    return numbers


def _pivot(
    table: Table, slot: Slot, numbers: Numbers, lines: np.ndarray, keys: list[str]
) -> Statements:
    """Pivot rows into filings. A line that only other filings have is blank, as in a wide table.

    `lines` has each row's position in `keys`, or -1 if its line is unknown.
    """
    rows = np.flatnonzero(table.good)
    filing = table.filings.iloc[rows].groupby(["company", "period"], sort=False).ngroup().to_numpy()
    count = int(filing.max(initial=-1)) + 1
    check_rows(count, MAX_FILINGS)
    check_table_size(count, len(keys), MAX_CELLS)
    cells: Floats = np.full((count, len(keys)), np.nan)
    blank = np.ones(cells.shape, dtype=bool)
    stated = ~numbers.blank[rows]
    cell = filing[stated], lines[rows][stated]
    cells[cell], blank[cell] = numbers.values[rows][stated], False

    # Left out alone, a bad line would count as zero.
    differs = np.zeros(len(table.rows), dtype=bool)
    kept, given = cells[cell], numbers.values[rows][stated]
    differs[rows[stated]] = (kept != given) & ~(np.isnan(kept) & np.isnan(given))
    table.skip(numbers.invalid, "bad_number", SPOILT_BY_TEXT, table.layout.slots[slot])
    table.skip(differs, "conflict", SPOILT_BY_CONFLICT, table.layout.slots[slot])
    spoiled = np.zeros(count, dtype=bool)
    spoiled[filing[~table.good[rows]]] = True
    spoiled |= _missing_a_skipped_line(
        table, np.where(numbers.blank, -1, lines), rows, filing, blank & ~spoiled[:, None]
    )

    described = table.filings.iloc[rows]
    texts = described[["name", "industry"]]
    filings = described.assign(**texts.mask(texts == "")).groupby(filing).first()
    filings = filings.fillna({"name": "", "industry": ""})
    used = [at for at, key in enumerate(keys) if key]
    frames = (
        pd.DataFrame(each[:, used], columns=[keys[at] for at in used]) for each in (cells, blank)
    )
    statements = complete(filings, next(frames), next(frames), table.descriptions.edition)
    return statements.take(~spoiled & statements.amounts.notna().any(axis="columns").to_numpy())


def _missing_a_skipped_line(
    table: Table, lines: np.ndarray, rows: Positions, filing: np.ndarray, lacks: Flags
) -> Flags:
    """Flag and report the filings that lack a line which a skipped row has.

    A row with no company or period may continue the one above it.
    """
    incomplete = np.zeros(len(lacks), dtype=bool)
    lost = np.setdiff1d(np.flatnonzero(lines >= 0), rows, assume_unique=True)
    if not len(lost) or not len(rows):
        return incomplete
    company, period = table.filings["company"], table.filings["period"]
    keys = pd.MultiIndex.from_arrays(
        [company.mask(company == "").ffill(), period.mask(period == NO_PERIOD).ffill()]
    )
    firsts = rows[np.unique(filing, return_index=True)[1]]
    for at, owner in zip(lost.tolist(), keys[firsts].get_indexer(keys[lost]), strict=True):
        if owner >= 0 and lacks[owner, lines[at]] and not incomplete[owner]:
            incomplete[owner], first = True, int(firsts[owner])
            values = {"row": table.place(None, at).row}
            whose = excerpt(company.iloc[first]), period_code(period.iloc[first])
            place = table.place(None, first)
            table.notices.append(
                Notice(Level.SKIPPED, "lost_line", _LOST_LINE, values, place, *whose)
            )
    return incomplete
