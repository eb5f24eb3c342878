"""The wide layout: a row for each company and period, a column for each line."""

import re
from collections.abc import Callable

import numpy as np
import pandas as pd

from companies.readers.descriptions import NO_PERIOD, Descriptions
from companies.readers.headers import Field
from companies.readers.layout import Layout, find_layout
from companies.readers.numbers import Numbers, read_numbers
from companies.readers.options import ReadOptions
from companies.readers.sheet import Sheet
from companies.statements.completion import complete
from companies.statements.frames import Flags, Positions, Statements, map_distinct
from companies.statements.identifiers import MAX_IDENTIFIER_LENGTH, lost_its_digits
from companies.statements.lines import LINES
from companies.statements.notices import Level, Notice, Place, excerpt, refusal
from companies.statements.notices import gettext_noop as _
from companies.statements.periods import period_code
from companies.statements.units import Unit, mentions_billions, unit_mentioned

_TOTALS_LABEL = re.compile(r"(?:итого|всего|(?:grand |sub)?totals?)(?: (?:по|за|for) .*)?:?", re.I)


def read_wide(sheet: Sheet, options: ReadOptions) -> tuple[Statements, list[Notice]]:
    table = _WideTable(sheet, find_layout(sheet, options.indicators), options)
    return table.statements(), table.notices


class _WideTable:
    def __init__(self, sheet: Sheet, layout: Layout, options: ReadOptions) -> None:
        self.sheet, self.layout, self.options = sheet, layout, options
        self.notices: list[Notice] = []
        self.rows = self._filled_rows()
        self.descriptions = Descriptions(sheet, layout, self.rows, options)
        self.filings = self.descriptions.filings()
        self.good = np.ones(len(self.rows), dtype=bool)

    def statements(self) -> Statements:
        self._skip_misshapen_rows()
        self._list_unused_columns()
        self._skip_rows_of_no_company()
        self._skip_rows_of_no_period()
        numbers = self._numbers()
        cells = pd.DataFrame(self._in_thousands(numbers))
        blank = pd.DataFrame({key: column.blank for key, column in numbers.items()})
        statements = complete(self.filings.drop(columns="period_text"), cells, blank)
        empty = statements.amounts.isna().all(axis="columns").to_numpy()
        self._skip(empty, "no_amounts", _("The row has no amounts."))
        return statements.take(self.good)

    def _filled_rows(self) -> Positions:
        filled = np.zeros(len(self.sheet), dtype=bool)
        for index in self.layout.columns.values():
            filled |= self.sheet.columns[index].filled()
            if filled[self.layout.first_row :].all():
                break
        filled[: self.layout.first_row] = False
        return np.flatnonzero(filled)

    def _place(self, key: str, position: int) -> Place:
        column = self.layout.header(key) if key in self.layout.columns else ""
        return Place(self.sheet.name, int(self.rows[position]) + 1, column)

    def _note(self, level: Level, code: str, template: str, **values: str | int) -> None:
        self.notices.append(Notice(level, code, template, values, Place(self.sheet.name)))

    def _skip(
        self,
        faulty: Flags,
        code: str,
        template: str,
        key: str = "",
        text: Callable[[int], str] = lambda position: "",
    ) -> None:
        """Leave rows out, each for the first fault found in it."""
        if not faulty.any():
            return
        companies, periods = self.filings["company"], self.filings["period"].to_numpy()
        for position in np.flatnonzero(faulty & self.good).tolist():
            self.notices.append(
                Notice(
                    Level.SKIPPED,
                    code,
                    template,
                    {"text": excerpt(text(position))},
                    self._place(key, position),
                    company=excerpt(companies.iloc[position]),
                    period="" if periods[position] == NO_PERIOD else period_code(periods[position]),
                )
            )
        self.good &= ~faulty

    def _cell(self, key: str) -> Callable[[int], str]:
        column = self.sheet.columns[self.layout.columns[key]]
        return lambda position: column.text(self.rows[position])

    def _list_unused_columns(self) -> None:
        used, rows = set(self.layout.columns.values()), self.rows[self.good]
        unused = [
            excerpt(header) or f"#{index + 1}"
            for index, header in enumerate(self.layout.headers)
            if index not in used and (header or self.sheet.columns[index].filled()[rows].any())
        ]
        if unused:
            template = _("These columns were not used: %(columns)s.")
            self._note(Level.WARNING, "unused_columns", template, columns=", ".join(unused))

    def _skip_misshapen_rows(self) -> None:
        if self.sheet.widths is None or not len(self.rows):
            return
        widths, expected = (
            self.sheet.widths[self.rows],
            self.sheet.widths[self.layout.first_row - 1],
        )
        overflowing = np.zeros(len(self.rows), dtype=bool)
        for column in self.sheet.columns[expected:]:
            overflowing |= column.filled()[self.rows]
        # A stray separator in a row whose last cell is empty shows only in the count of cells.
        overflowing |= (widths > expected) & (widths > np.median(widths))
        template = _("The row has more cells than the header, so its amounts may have shifted.")
        self._skip(overflowing, "long_row", template)

        short = widths <= max(self.layout.columns.values())
        cut_off = short & (self.rows == len(self.sheet) - 1) & self.sheet.ends_mid_line
        self._skip(cut_off, "cut_off", _("The file ends in the middle of this row."))
        for position in np.flatnonzero(short & self.good & (widths > 2)).tolist():
            template = _("The row has fewer cells than the header. The last are read as empty.")
            place = self._place("", position)
            self.notices.append(Notice(Level.WARNING, "short_row", template, {}, place))

    def _skip_rows_of_no_company(self) -> None:
        field = self.descriptions.company_field
        company, name = self.filings["company"], self.filings["name"]
        first_cell = self.sheet.columns[0].take(self.rows).cleaned()
        label = company.where(company != "", name.where(name != "", first_cell))
        faults = [
            (
                map_distinct(label, _TOTALS_LABEL.fullmatch),
                "totals_row",
                _("A row of totals, not a company."),
            ),
            (
                company == self.layout.headers[self.layout.columns[field]],
                "repeated_header",
                _("The header again, not a company."),
            ),
            (company == "", "no_company", _("The row names no company.")),
            (
                map_distinct(company, lost_its_digits),
                "rounded_identifier",
                _("“%(text)s” has lost digits. Format the column as text and save again."),
            ),
            (
                company.str.len() > MAX_IDENTIFIER_LENGTH,
                "long_identifier",
                _("“%(text)s” is too long to identify a company."),
            ),
        ]
        for faulty, code, template in faults:
            self._skip(faulty.astype(bool).to_numpy(), code, template, field, self._cell(field))

    def _skip_rows_of_no_period(self) -> None:
        unread, texts = (
            (self.filings["period"] == NO_PERIOD).to_numpy(),
            self.filings["period_text"],
        )
        field = Field.PERIOD if Field.PERIOD in self.layout.columns else Field.YEAR
        self._skip(unread & (texts == ""), "no_period", _("The row has no period."), field)
        self._skip(
            unread,
            "bad_period",
            _("“%(text)s” is not a year, a quarter or the last day of a quarter."),
            field,
            lambda position: texts.iloc[position],
        )

    def _numbers(self) -> dict[str, Numbers]:
        numbers = read_numbers(
            {
                key: self.sheet.columns[self.layout.columns[key]].take(self.rows)
                for key in self.layout.amount_keys
            },
            self.options.indicators,
            self.options.decimal,
            self.sheet.separator,
            self._place,
        )
        for key, column in numbers.items():
            template = _("“%(text)s” is not a number.")
            self._skip(column.invalid, "bad_number", template, key, self._cell(key))
        return numbers

    def _in_thousands(self, numbers: dict[str, Numbers]) -> dict[str, np.ndarray]:
        amounts = {key: column.values for key, column in numbers.items()}
        money = [key for key in amounts if key in LINES and LINES[key].is_money]
        by_header = {key: self.options.unit or self.layout.meanings[key].unit for key in money}
        by_row = None if all(by_header.values()) else self._roubles_by_row(set(by_header.values()))
        for key, unit in by_header.items():
            roubles = unit.roubles if unit else by_row
            assert roubles is not None
            # Multiplying and dividing by whole numbers keeps 52,000,000 roubles exactly 52,000.
            amounts[key] = (
                amounts[key] * np.maximum(roubles / 1000, 1) / np.maximum(1000 / roubles, 1)
            )
        return amounts

    def _roubles_by_row(self, header_units: set[Unit | None]) -> np.ndarray:
        roubles = self.descriptions.roubles_per_unit().to_numpy()
        if Field.UNIT in self.layout.columns:
            template = _("“%(text)s” is not a unit. Use OKEI 383, 384 or 385.")
            self._skip(roubles == 0, "bad_unit", template, Field.UNIT, self._cell(Field.UNIT))
        if not np.isnan(roubles[self.good]).any():
            return np.where(roubles > 0, roubles, 1000)

        stated = {unit for unit in header_units if unit}
        stated |= {unit for unit in Unit if unit.roubles in roubles[self.good]}
        if titled := unit_mentioned(self.layout.title):
            stated = {titled}
        if len(stated) > 1 or mentions_billions(self.layout.title):
            raise refusal(
                "ambiguous_unit",
                _("It is not clear which unit some of the amounts are in. State the unit."),
                place=Place(self.sheet.name),
                option="unit",
            )
        if not stated:
            template = _("The file states no unit, so amounts are read as thousands.")
            self._note(Level.INFO, "assumed_unit", template)
        return np.where(roubles > 0, roubles, next(iter(stated), Unit.THOUSAND).roubles)
