"""Reads a list of applicants: their INNs, and perhaps the amounts that they ask for."""

import numpy as np
import pandas as pd
import pyarrow.compute as pc

from companies.readers.files import read_cells
from companies.readers.lists.applicant_columns import ListLayout, find_layout, identifier_in
from companies.readers.numbers import read_numbers
from companies.readers.sheet import Column
from companies.statements.frames import Flags, Floats, Positions, map_distinct
from companies.statements.identifiers import MAX_IDENTIFIER_LENGTH, lost_its_digits
from companies.statements.notices import Place, UnreadableFileError, excerpt, refusal
from companies.statements.notices import gettext_noop as _
from companies.statements.units import Unit, parse_unit, unit_in_title

LARGEST_REQUEST = 1e13
_TOTAL_OR_SIGNATURE = (
    r"(?i)^(?:total|signed|итого|всего|подпись|м\. ?п\.|руководитель|начальник|директор|"
    r"председатель|секретарь|исполнитель|главный бухгалтер)(?:$|[\s:_])"
)


def read_applications(content: bytes) -> dict[str, float | None]:
    """Return each company's request in roubles, or None where it has none.

    A doubtful row raises `UnreadableFileError`: skipping it would drop an applicant unseen.
    """
    layouts = [layout for sheet in read_cells(content) if (layout := find_layout(sheet))]
    if not layouts:
        template = _("A list needs a column headed INN. Requested amounts go in one headed Amount.")
        raise refusal("no_applicant_column", template)
    if len(layouts) > 1:
        raise refusal("several_lists", _("Several sheets have lists. Put them together on one."))
    return _List(layouts[0]).applications()


class _List:
    def __init__(self, layout: ListLayout) -> None:
        self.layout, self.sheet = layout, layout.sheet
        self.first_row = layout.header + 1
        while self.first_row < len(self.sheet) and self._continues_header(self.first_row):
            self.first_row += 1
        self.rows = self._rows_of_applicants()

    def applications(self) -> dict[str, float | None]:
        if not len(self.rows):
            raise refusal("no_applicants", _("The list has no companies."))
        column = self.layout.company
        companies = map_distinct(self._cells(column), identifier_in)
        is_nameless = (companies == "") | (companies.str.len() > MAX_IDENTIFIER_LENGTH)
        is_nameless |= companies.map(lost_its_digits)
        self._refuse(is_nameless.to_numpy(), column, _("“%(text)s” does not identify a company."))
        requests = self._requests()
        if not np.isnan(requests).all():
            template = _("“%(text)s” is listed twice. Keep one request.")
            self._refuse(companies.duplicated().to_numpy(), column, template)
        amounts = (None if np.isnan(amount) else amount for amount in requests.tolist())
        return dict(zip(companies, amounts, strict=True))

    def _continues_header(self, row: int) -> bool:
        """Return whether a row continues the header, with column numbers or units."""
        cells = [cell for cell in self.sheet.row(row) if cell]
        is_numbering = len(cells) > 1 and cells == [str(n + 1) for n in range(len(cells))]
        return is_numbering or all(parse_unit(cell) and not cell.isdigit() for cell in cells)

    def _rows_of_applicants(self) -> Positions:
        columns = self.sheet.columns
        is_filled = np.any([column.filled() for column in columns], axis=0)
        closes = np.any([c.cleaned().str.contains(_TOTAL_OR_SIGNATURE) for c in columns], axis=0)
        has_number = columns[self.layout.company].cleaned().str.contains("[0-9]").to_numpy()
        rows = np.flatnonzero(is_filled & (has_number | ~closes))
        return rows[rows >= self.first_row]

    def _requests(self) -> Floats:
        if (index := self.layout.amount) is None:
            return np.full(len(self.rows), np.nan)
        column, units = self.sheet.columns[index].take(self.rows), self._roubles_per_unit(index)
        if (units == 1).all():
            plain = pc.replace_substring_regex(column.texts, r" ?руб(лей|\.)?\s*$", "")
            column = Column(plain, column.numbers)
        try:
            numbers = read_numbers({0: column}, (), None, self.sheet.separator, self._place)[0]
        except UnreadableFileError as error:
            template = _(
                "“%(text)s” could be thousands or a fraction. Write it without separators."
            )
            place, text = error.notice.place, error.notice.values["text"]
            raise refusal("ambiguous_number", template, place=place, text=text) from error
        roubles = np.where(numbers.blank, np.nan, np.round(numbers.values * units, 2))
        is_wrong = numbers.invalid | (roubles <= 0) | (roubles > LARGEST_REQUEST)
        self._refuse(is_wrong, index, _("“%(text)s” is not an amount that can be requested."))
        return roubles

    def _roubles_per_unit(self, amount: int) -> Floats:
        """Return each row's unit in roubles: its own, else the header's, else a title's, else 1."""
        header = max(self.layout.header, 0)
        headings = [" ".join(self.sheet.row(row)) for row in range(header)]
        headings += [self.sheet.columns[amount].text(row) for row in range(header, self.first_row)]
        stated = (unit_in_title(heading, self.sheet.name) for heading in reversed(headings))
        try:
            usual = next(filter(None, stated), Unit.ONE)
        except UnreadableFileError as error:
            template = _("Give the amounts in one unit: roubles, thousands or millions.")
            raise refusal("ambiguous_unit", template) from error
        if self.layout.unit is None:
            return np.full(len(self.rows), float(usual.roubles))
        units = map_distinct(self._cells(self.layout.unit), lambda t: parse_unit(t) if t else usual)
        self._refuse(
            units.isna().to_numpy(), self.layout.unit, _("“%(text)s” is not a known unit.")
        )
        return np.array([unit.roubles for unit in units], dtype=float)

    def _cells(self, column: int) -> pd.Series:
        return self.sheet.columns[column].take(self.rows).cleaned()

    def _place(self, column: int, at: int) -> Place:
        return Place(self.sheet.name, int(self.rows[at]) + 1)

    def _refuse(self, is_wrong: Flags, column: int, template: str) -> None:
        for at in np.flatnonzero(is_wrong)[:1].tolist():
            text = excerpt(self.sheet.columns[column].text(int(self.rows[at])))
            raise refusal("bad_application", template, place=self._place(column, at), text=text)
