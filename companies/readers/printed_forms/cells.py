"""Converts the cells found in a printout into filings."""

from dataclasses import dataclass, replace

import pyarrow as pa

from companies.readers.drafts import BLANK, Draft
from companies.readers.numbers import read_numbers, shows_currency
from companies.readers.options import ReadOptions
from companies.readers.printed_forms.facts import Runs
from companies.readers.sheet import Column
from companies.readers.tables.rows import SPOILT_BY_CONFLICT, SPOILT_BY_TEXT
from companies.statements.identities import omitted_zero_lines
from companies.statements.lines import is_money
from companies.statements.notices import Level, Notice, Place, excerpt
from companies.statements.periods import (
    period_code,
)
from companies.statements.units import ASSUMED_UNIT, Unit, unclear_unit


@dataclass(frozen=True)
class Cell:
    """An amount in a printout. `unit` is that of its own row or column, if one is stated."""

    run: int
    period: int
    comparative_of: int
    key: str
    text: str
    number: float
    unit: Unit | None
    place: Place
    sign: int


def units_of(cells: list[Cell], runs: Runs, notices: list[Notice]) -> set[Unit]:
    money = [cell for cell in cells if is_money(cell.key) and cell.text]
    by_run = {run: runs.unit(run) for run in {cell.run for cell in money if not cell.unit}}
    stated = {cell.unit for cell in money if cell.unit}
    if None in by_run.values():
        # Amounts of no stated unit may share their neighbours', or be the usual thousands.
        if stated - {Unit.THOUSAND} or any(shows_currency(cell.text) for cell in money):
            raise unclear_unit()
        notices.append(Notice(Level.INFO, "assumed_unit", ASSUMED_UNIT))
    return stated | {unit or Unit.THOUSAND for unit in by_run.values()}


def drafts_of(
    cells: list[Cell],
    runs: Runs,
    options: ReadOptions,
    separator: str,
    notices: list[Notice],
) -> list[Draft]:
    kinds = {
        ratio: [c for c in cells if (c.key in options.indicators) == ratio]
        for ratio in (False, True)
    }
    columns = {
        ratio: Column(
            pa.array([c.text for c in own], pa.string()),
            pa.array([c.number for c in own], pa.float64()).to_numpy(),
        )
        for ratio, own in kinds.items()
    }
    numbers = read_numbers(
        columns, {True}, options.decimal, separator, lambda r, at: kinds[r][at].place
    )
    drafts: dict[tuple[int, int, int], Draft] = {}
    spoiled = set()
    filers = {run: runs.filer(run) for run in {cell.run for cell in cells}}
    for ratio, read in numbers.items():
        for cell, value, is_blank, is_invalid in zip(
            kinds[ratio], *vars(read).values(), strict=True
        ):
            slot = runs.company(cell.run), cell.period, cell.comparative_of
            filer = filers[cell.run]
            draft = drafts.setdefault(slot, Draft(filer, *slot[1:], replace(cell.place, column="")))
            before, unit = draft.cells.get(cell.key), cell.unit or filer.unit
            value = value * cell.sign
            if is_money(cell.key) and unit is not draft.filer.unit:
                value = value * unit.roubles / draft.filer.unit.roubles
            if is_invalid or not (is_blank or before is BLANK or before == value):
                spoiled.add(slot)
                code, template = (
                    ("bad_number", SPOILT_BY_TEXT)
                    if is_invalid
                    else ("conflict", SPOILT_BY_CONFLICT)
                )
                values = {"text": excerpt(cell.text)}
                notices.append(
                    Notice(
                        Level.SKIPPED,
                        code,
                        template,
                        values,
                        cell.place,
                        filer.company,
                        period_code(cell.period),
                    )
                )
            draft.cells[cell.key] = before if is_blank else float(value)
    for draft in drafts.values():
        draft.cells.update(dict.fromkeys(omitted_zero_lines(draft.cells), BLANK))
    return [draft for slot, draft in drafts.items() if slot not in spoiled]
