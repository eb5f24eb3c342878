"""Reads the columns that describe a filing: company, period, industry, unit and form."""

import re
from dataclasses import dataclass

import numpy as np
import pandas as pd

from companies.readers.headers import Field, names_months, names_second_edition
from companies.readers.options import ReadOptions
from companies.readers.sheet import Sheet
from companies.readers.tables.layout import Layout
from companies.statements import industries
from companies.statements.frames import Positions, map_distinct
from companies.statements.identifiers import MAX_NAME_LENGTH, clean_identifier
from companies.statements.notices import Place, UnreadableFileError, refusal
from companies.statements.notices import gettext_noop as _
from companies.statements.periods import parse_period, period_in_name, period_in_title, year_of
from companies.statements.units import parse_unit

NO_PERIOD = -1
SIMPLIFIED_BY_FORM = {
    **dict.fromkeys(("1", "true", "истина", "yes", "да", "0710096", "710096"), True),
    **dict.fromkeys(("упрощенная", "упрощённая", "simplified"), True),
    **dict.fromkeys(("2", "false", "ложь", "no", "нет", "0710099", "710099"), False),
    **dict.fromkeys(("полная", "full"), False),
}


def no_period(sheet: str = "") -> UnreadableFileError:
    template = _("The file does not say which period it is for. State the period.")
    return refusal("no_period", template, place=Place(sheet), option="period")


@dataclass(frozen=True)
class Descriptions:
    sheet: Sheet
    layout: Layout
    rows: Positions
    options: ReadOptions

    def texts(self, field: Field) -> pd.Series:
        if field not in self.layout.fields:
            return pd.Series("", range(len(self.rows)), dtype="str")
        return self.sheet.unmerged(self.layout.fields[field], self.rows).cleaned()

    @property
    def company_field(self) -> Field:
        present = self.layout.fields
        # Beside an INN, a "company" column holds the name, unless the name has its own.
        if Field.INN in present and not (Field.COMPANY in present and Field.NAME in present):
            return Field.INN
        return Field.COMPANY if Field.COMPANY in present else Field.NAME

    @property
    def name_field(self) -> Field:
        named_by_company = self.company_field is Field.INN and Field.NAME not in self.layout.fields
        return Field.COMPANY if named_by_company else Field.NAME

    @property
    def edition(self) -> int | None:
        """Return the edition of the industry codes, if the user or the header states it."""
        header = self.layout.header(self.layout.fields.get(Field.INDUSTRY))
        return self.options.edition or (
            industries.SECOND_EDITION if names_second_edition(header) else None
        )

    def filings(self) -> pd.DataFrame:
        forms = map_distinct(
            self.texts(Field.FORM), lambda text: SIMPLIFIED_BY_FORM.get(_whole(text).lower())
        )
        return pd.DataFrame(
            {
                "company": map_distinct(self.texts(self.company_field), clean_identifier).astype(
                    "str"
                ),
                "name": self.texts(self.name_field).str.slice(0, MAX_NAME_LENGTH),
                "period": self._periods(),
                "industry": map_distinct(
                    self.texts(Field.INDUSTRY), industries.clean_industry
                ).astype("str"),
                "simplified": forms.astype("boolean"),
                "sheet": self.sheet.name,
                "row": self.sheet.offset + self.rows + 1,
            }
        )

    def roubles_per_unit(self) -> np.ndarray:
        """Return each row's unit in roubles: NaN if its cell is empty, and 0 if not understood."""

        def roubles(text: str) -> float:
            unit = parse_unit(text)
            return unit.roubles if unit else 0 if text else np.nan

        return map_distinct(self.texts(Field.UNIT), roubles).to_numpy(dtype=float)

    def period_texts(self) -> pd.Series:
        fields = (Field.PERIOD, Field.QUARTER, Field.YEAR, Field.DATE)
        period, quarter, year, date = (self.texts(field) for field in fields)
        if names_months(self.layout.header(self.layout.fields.get(Field.QUARTER))):
            quarter = quarter.str.replace(r"^0?([0-9]{1,2})(?:[.,]0+)?$", r"\1 months", regex=True)
        return period + "\t" + quarter + "\t" + year + "\t" + date

    def _periods(self) -> pd.Series:
        index = range(len(self.rows))
        if self.options.period or self.layout.has_dated_columns:
            return pd.Series(self.options.period or 0, index)
        if self.layout.has_period_field:
            return map_distinct(self.period_texts(), _row_period).astype(int)
        titled = next(filter(None, map(period_in_title, self.layout.titles)), None)
        stated = {titled, period_in_name(self.sheet.name)} - {None}
        if len(stated) != 1 or (period := stated.pop()) is None:
            raise no_period(self.sheet.name)
        if Field.QUARTER in self.layout.fields:
            cells = self.period_texts().str.removesuffix("\t") + f"{year_of(period)}\t"
            return map_distinct(cells, _row_period).astype(int)
        return pd.Series(period, index)


def _whole(text: str) -> str:
    """Strip a zero fraction: programs write 1 as 1.0 in a column that has gaps."""
    return re.sub(r"^([0-9]+)[.,]0+$", r"\1", text)


def _row_period(cells: str) -> int:
    """Return the period from a row's period, quarter, year and date cells. Any may be empty."""
    period, quarter, year, date = map(_whole, cells.split("\t"))
    if year and re.fullmatch(r"(?:за )?год|годов[а-я]+|year|annual|fy", period or quarter, re.I):
        period = quarter = ""
    if re.fullmatch(r"[1-4]|I{1,3}|IV", quarter):
        quarter += " quarter"
    if quarter and re.fullmatch(r"\d{4}", period):
        period, year = "", period
    part, whole_year, dated = period or quarter, parse_period(year), parse_period(date)
    if part:
        found = parse_period(part) or parse_period(f"{part} {year}")
        agrees = found and (not whole_year or year_of(found) == year_of(whole_year))
        return found if found and agrees else NO_PERIOD
    # Beside a year, a date in another year is when the statements were filed.
    if whole_year and not (dated and year_of(dated) == year_of(whole_year)):
        return whole_year
    return dated or NO_PERIOD
