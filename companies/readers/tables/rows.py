"""Code that wide and long tables share: finding the rows that are fit to read, and their units."""

import copy
import re
from collections.abc import Callable, Iterable

import numpy as np
import pandas as pd

from companies.readers.headers import Field
from companies.readers.numbers import shows_currency
from companies.readers.options import ReadOptions
from companies.readers.reading import Heading, Source
from companies.readers.sheet import Sheet
from companies.readers.tables.descriptions import NO_PERIOD, Descriptions
from companies.readers.tables.layout import Layout, Slot, headings
from companies.statements.frames import Flags, Floats, Positions, map_distinct
from companies.statements.identifiers import MAX_IDENTIFIER_LENGTH, lost_its_digits
from companies.statements.notices import Level, Notice, Place, excerpt
from companies.statements.notices import gettext_noop as _
from companies.statements.periods import (
    QUARTERS_IN_YEAR,
    make_period,
    period_code,
    period_in_name,
    period_in_title,
    quarter_in_title,
    quarter_of,
    year_of,
)
from companies.statements.units import ASSUMED_UNIT, Unit, unclear_unit, unit_in_title

_TOTALS_LABEL = re.compile(
    r"(?:(?:итого|всего)\b.*|(?:общий |промежуточный )?итог|среднее(?: значение)?|медиана|"
    r"(?:grand |sub)?totals?|average|median)(?: (?:по|за|for) .*)?:?",
    re.I,
)
_SUBTOTAL = r"(?i) (?:итог|итого|total)$"
_ROWS_SAMPLED = 200
_WHOLE_YEARS = _("The title names part of a year, but the other years are read as whole years.")
NOT_A_NUMBER = _("“%(text)s” is not a number.")
SPOILT_BY_TEXT = _("“%(text)s” is not a number, so the whole filing is skipped.")
SPOILT_BY_CONFLICT = _(
    "This line is given twice with different values, so the whole filing is skipped."
)
BAD_PERIOD = _("“%(text)s” is not a year, a quarter or the last day of a quarter.")
UNUSED_COLUMNS = _("These columns were not used: %(columns)s.")
UNUSED_LINES = _("These lines were not used: %(lines)s.")


class Table:
    """A table being read. `good` marks those of its `rows` in which no fault has been found."""

    def __init__(self, sheet: Sheet, layout: Layout, options: ReadOptions) -> None:
        self.sheet, self.layout, self.options = sheet, layout, options
        self.notices: list[Notice] = []
        self.units: set[Unit] = set()
        self.rows = self._filled_rows()
        self.descriptions = Descriptions(sheet, layout, self.rows, options)
        self.filings = self.descriptions.filings()
        self.good = np.ones(len(self.rows), dtype=bool)
        self._interim = self._interim_periods()
        if self._interim:
            self.filings["period"] = self.filings["period"].replace(self._interim)
        self._skip_misshapen_rows()
        self._list_unused_columns()
        self._skip_rows_of_no_company()
        self._skip_rows_of_no_period()

    def at_period(self, period: int | None) -> "Table":
        """Return a copy for a period that a header names.

        Skipping its rows spares other periods.
        """
        table = copy.copy(self)
        table.good = self.good.copy()
        if period and not self.options.period:
            table.filings = self.filings.assign(period=self._interim.get(period, period))
        return table

    def source(self, more: Iterable[Heading] = ()) -> Source:
        layout = self.layout
        listed = [*headings(self.sheet, layout.headers, layout.first_row, layout.used), *more]
        return Source(layout.kind, "", self.sheet.name, sorted(self.units), layout.shape, listed)

    def place(self, column: int | None, position: int) -> Place:
        return Place(
            self.sheet.name,
            self.sheet.offset + int(self.rows[position]) + 1,
            self.layout.header(column),
        )

    def note(self, level: Level, code: str, template: str, **values: str | int) -> None:
        self.notices.append(Notice(level, code, template, values, Place(self.sheet.name)))

    def skip(
        self,
        faulty: Flags,
        code: str,
        template: str,
        column: int | None = None,
        text: Callable[[int], str] | None = None,
    ) -> None:
        """Leave rows out, each for the first fault found in it. `text` defaults to the cell's."""
        if not faulty.any():
            return
        companies, periods = self.filings["company"], self.filings["period"].to_numpy()
        for at in np.flatnonzero(faulty & self.good).tolist():
            cell = "" if column is None else self.sheet.columns[column].text(self.rows[at])
            self.notices.append(
                Notice(
                    Level.SKIPPED,
                    code,
                    template,
                    {"text": excerpt(text(at) if text else cell)},
                    self.place(column, at),
                    company=excerpt(companies.iloc[at]),
                    period=period_code(periods[at]) if periods[at] > 0 else "",
                )
            )
        self.good &= ~faulty

    def roubles_per_unit(self, slots: list[Slot]) -> dict[Slot, Floats | int]:
        """Return each money column's unit in roubles: the user's, its header's, or its row's."""
        stated = {slot: self.options.unit or self.layout.units[slot] for slot in slots}
        self.units |= {unit for unit in stated.values() if unit}
        by_row = 0 if all(stated.values()) else self._roubles_by_row()
        return {slot: unit.roubles if unit else by_row for slot, unit in stated.items()}

    def _roubles_by_row(self) -> Floats:
        roubles = self.descriptions.roubles_per_unit()
        template = _("“%(text)s” is not a unit. Use OKEI 383, 384 or 385.")
        self.skip(roubles == 0, "bad_unit", template, self.layout.fields.get(Field.UNIT))
        self.units |= {unit for unit in Unit if unit.roubles in roubles[self.good]}
        default = Unit.THOUSAND
        if np.isnan(roubles[self.good]).any():
            units = (unit_in_title(title, self.sheet.name) for title in self.layout.titles)
            titled = next(filter(None, units), None)
            # Amounts of no stated unit may share their neighbours', or be the usual thousands.
            if not titled and (self.units - {Unit.THOUSAND} or self._shows_currency()):
                raise unclear_unit(self.sheet.name)
            if not titled and not self.units:
                self.note(Level.INFO, "assumed_unit", ASSUMED_UNIT)
            default = titled or default
            self.units.add(default)
        return np.where(roubles > 0, roubles, default.roubles)

    def _shows_currency(self) -> bool:
        sample = self.rows[:_ROWS_SAMPLED]
        columns = (self.sheet.columns[at].take(sample) for at in self.layout.slots.values())
        return any(shows_currency(text) for each in columns for text in each.texts.to_pylist())

    def _interim_periods(self) -> dict[int, int]:
        """Map whole years to interim periods, under a title such as "за 9 месяцев 2024 года"."""
        periods = {*self.filings["period"].unique(), *(s.period for s in self.layout.slots)}
        years = {int(period) for period in periods if period and period > 0}
        if self.options.period or any(quarter_of(each) < QUARTERS_IN_YEAR for each in years):
            return {}
        title = self.layout.titles[0] if self.layout.titles else ""
        if not (titled := period_in_title(title) or period_in_name(self.sheet.name)):
            quarter = quarter_in_title(title)
            return {each: make_period(year_of(each), quarter) for each in years} if quarter else {}
        whole = make_period(year_of(titled))
        if titled == whole or whole not in years:
            return {}
        if len(years) > 1:
            self.note(Level.WARNING, "whole_years", _WHOLE_YEARS)
        return {whole: titled}

    def _filled_rows(self) -> Positions:
        filled = np.zeros(len(self.sheet), dtype=bool)
        for column in self.layout.used:
            filled |= self.sheet.columns[column].filled()
            if filled[self.layout.first_row :].all():
                break
        filled[: self.layout.first_row] = False
        return np.flatnonzero(filled)

    def _list_unused_columns(self) -> None:
        used, rows = self.layout.used, self.rows[self.good]
        unused = [
            excerpt(header) or f"#{index + 1}"
            for index, header in enumerate(self.layout.headers)
            if index not in used and (header or self.sheet.columns[index].filled()[rows].any())
        ]
        if unused:
            self.note(Level.WARNING, "unused_columns", UNUSED_COLUMNS, columns=", ".join(unused))

    def _skip_misshapen_rows(self) -> None:
        if self.sheet.widths is None or not len(self.rows):
            return
        widths, first_row = self.sheet.widths[self.rows], self.layout.first_row
        expected = self.sheet.widths[first_row - 1] if first_row else len(self.layout.headers)
        overflowing = np.zeros(len(self.rows), dtype=bool)
        for column in self.sheet.columns[expected:]:
            overflowing |= column.filled()[self.rows]
        # A stray separator in a row whose last cell is empty shows only in the count of cells.
        overflowing |= (widths > expected) & (widths > np.median(widths))
        template = _("The row has more cells than the header, so its amounts may have shifted.")
        self.skip(overflowing, "long_row", template)

        short = widths <= max(self.layout.used)
        cut_off = short & (self.rows == len(self.sheet) - 1) & self.sheet.ends_mid_line
        self.skip(cut_off, "cut_off", _("The file ends in the middle of this row."))
        for position in np.flatnonzero(short & self.good & (widths > 2)).tolist():
            template = _("The row has fewer cells than the header. The last are read as empty.")
            self.notices.append(
                Notice(Level.WARNING, "short_row", template, {}, self.place(None, position))
            )

    def _skip_rows_of_no_company(self) -> None:
        column = self.layout.fields[self.descriptions.company_field]
        company, name = self.filings["company"], self.filings["name"]
        first_cell = self.sheet.columns[0].take(self.rows).cleaned()
        label = company.where(company != "", name.where(name != "", first_cell))
        # A spreadsheet's subtotal is the name above it and a word, unlike "ООО Итог".
        summed = label.str.replace(_SUBTOTAL, "", regex=True)
        is_subtotal = (summed != label) & (summed == label.shift())
        faults: list[tuple[pd.Series, str, str]] = [
            (
                map_distinct(label, _TOTALS_LABEL.fullmatch).astype(bool) | is_subtotal,
                "totals_row",
                _("A row of totals, not a company."),
            ),
            (
                company == self.layout.headers[column],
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
            self.skip(faulty.astype(bool).to_numpy(), code, template, column)

    def _skip_rows_of_no_period(self) -> None:
        unread = (self.filings["period"] == NO_PERIOD).to_numpy()
        if not unread.any():
            return
        texts = self.descriptions.period_texts().str.split().str.join(" ")
        fields = (self.layout.fields.get(f) for f in (Field.PERIOD, Field.YEAR, Field.DATE))
        column = next((each for each in fields if each is not None), None)
        self.skip(
            unread & (texts == "").to_numpy(), "no_period", _("The row has no period."), column
        )
        self.skip(unread, "bad_period", BAD_PERIOD, column, lambda position: texts.iloc[position])
