"""Reads wide tables: a row for each company, and a column for each line, or year and line."""

from collections import defaultdict

import numpy as np
import pandas as pd

from companies.readers.limits import MAX_FILINGS, check_rows
from companies.readers.numbers import Numbers, read_numbers
from companies.readers.reading import Reading
from companies.readers.tables.layout import Slot
from companies.readers.tables.rows import NOT_A_NUMBER, Table
from companies.statements.completion import complete
from companies.statements.frames import Floats, Statements, in_thousands
from companies.statements.lines import is_money
from companies.statements.notices import gettext_noop as _
from companies.statements.periods import year_end_before


def read_wide(table: Table) -> Reading:
    slots, options = table.layout.slots, table.options
    blocks = defaultdict(list)
    for slot in slots:
        blocks[slot.period, slot.is_last_year].append(slot)
    check_rows(len(table.rows) * len({period for period, _last_year in blocks}), MAX_FILINGS)

    numbers = read_numbers(
        {slot: table.sheet.columns[column].take(table.rows) for slot, column in slots.items()},
        {slot for slot in slots if slot.key in options.indicators},
        options.decimal,
        table.sheet.separator,
        lambda slot, position: table.place(slots[slot], position),
    )
    roubles = table.roubles_per_unit([slot for slot in slots if is_money(slot.key)])
    parts, accounted_for = [], np.zeros(len(table.rows), dtype=bool)
    for (period, is_last_year), members in blocks.items():
        block = table.at_period(period)
        cells = {slot: numbers.pop(slot) for slot in members}
        statements = _block(block, cells, roubles, is_last_year)
        filled = statements.amounts.notna().any(axis="columns").to_numpy()
        accounted_for |= filled | ~block.good
        parts.append(statements.take(block.good & filled))
    table.skip(~accounted_for, "no_amounts", _("The row has no amounts."))
    return Reading(Statements.concat(parts), table.notices, [table.source()])


def _block(
    table: Table,
    numbers: dict[Slot, Numbers],
    roubles: dict[Slot, Floats | int],
    is_last_year: bool,
) -> Statements:
    for slot, column in numbers.items():
        table.skip(column.invalid, "bad_number", NOT_A_NUMBER, table.layout.slots[slot])
    cells = {s.key: in_thousands(n.values, roubles.get(s, 1000)) for s, n in numbers.items()}
    blank = {slot.key: column.blank for slot, column in numbers.items()}
    filings = table.filings
    if is_last_year:
        filings = filings.assign(
            comparative_of=filings["period"], period=year_end_before(filings["period"])
        )
    frames = (pd.DataFrame(each, copy=False) for each in (cells, blank))
    return complete(filings, next(frames), next(frames), table.descriptions.edition)
