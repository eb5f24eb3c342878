"""The columns that say whose filing a row is: company, period, industry, unit and form."""

import re
from dataclasses import dataclass

import numpy as np
import pandas as pd

from companies.readers.headers import Field, names_second_edition
from companies.readers.layout import Layout, dated_title
from companies.readers.options import ReadOptions
from companies.readers.sheet import Sheet
from companies.statements import industries
from companies.statements.frames import Positions, map_distinct
from companies.statements.identifiers import MAX_NAME_LENGTH, clean_identifier
from companies.statements.notices import Place, refusal
from companies.statements.notices import gettext_noop as _
from companies.statements.periods import QUARTERS_IN_YEAR, parse_period, year_of
from companies.statements.units import parse_unit

NO_PERIOD = -1
_SIMPLIFIED_BY_FORM = {"1": True, "0710096": True, "710096": True, "2": False, "0710099": False}


@dataclass(frozen=True)
class Descriptions:
    sheet: Sheet
    layout: Layout
    rows: Positions
    options: ReadOptions

    def texts(self, field: Field) -> pd.Series:
        if field not in self.layout.columns:
            return pd.Series([""] * len(self.rows), dtype="str")
        return self.sheet.columns[self.layout.columns[field]].take(self.rows).cleaned()

    @property
    def company_field(self) -> Field:
        present = self.layout.columns
        # Beside an INN, a "company" column holds the name, unless the name has its own.
        if Field.INN in present and not (Field.COMPANY in present and Field.NAME in present):
            return Field.INN
        return Field.COMPANY if Field.COMPANY in present else Field.NAME

    @property
    def name_field(self) -> Field:
        named_by_company = self.company_field is Field.INN and Field.NAME not in self.layout.columns
        return Field.COMPANY if named_by_company else Field.NAME

    def filings(self) -> pd.DataFrame:
        period_texts = self._period_texts()
        periods = self._periods(period_texts)
        industry = map_distinct(self.texts(Field.INDUSTRY), industries.clean_industry).astype("str")
        companies = map_distinct(self.texts(self.company_field), clean_identifier)
        return pd.DataFrame(
            {
                "company": companies.astype("str"),
                "name": self.texts(self.name_field).str.slice(0, MAX_NAME_LENGTH),
                "period": periods,
                "period_text": period_texts.str.replace("\t", " ").str.strip(),
                "industry": industry,
                "edition": self._editions(industry, periods),
                "simplified": self.texts(Field.FORM).map(_SIMPLIFIED_BY_FORM).astype("boolean"),
                "sheet": self.sheet.name,
                "row": self.rows + 1,
            }
        )

    def roubles_per_unit(self) -> pd.Series:
        """By each row's unit cell: NaN where it is empty, and 0 where it is not understood."""

        def roubles(text: str) -> float:
            unit = parse_unit(text)
            return unit.roubles if unit else 0 if text else np.nan

        return map_distinct(self.texts(Field.UNIT), roubles).astype(float)

    def _period_texts(self) -> pd.Series:
        fields = (Field.PERIOD, Field.QUARTER, Field.YEAR)
        period, quarter, year = (self.texts(field) for field in fields)
        return period + "\t" + quarter + "\t" + year

    def _periods(self, texts: pd.Series) -> pd.Series:
        if self.options.period is not None:
            return pd.Series(self.options.period, index=texts.index)
        if {Field.PERIOD, Field.YEAR} & self.layout.columns.keys():
            return map_distinct(texts, _row_period).astype(int)
        phrases = [*dated_title(self.layout.title), self.sheet.name]
        stated = {parse_period(phrase) for phrase in phrases} - {None}
        if len(stated) != 1:
            raise refusal(
                "no_period",
                _("The table has no “period” or “year” column. State the period."),
                place=Place(self.sheet.name),
                option="period",
            )
        (period,) = stated
        year = str(year_of(period or 0))
        if Field.QUARTER in self.layout.columns:
            return map_distinct(texts + year, _row_period).astype(int)
        return pd.Series(period, index=texts.index)

    def _editions(self, industry: pd.Series, periods: pd.Series) -> np.ndarray:
        edition = self.options.edition
        if Field.INDUSTRY in self.layout.columns and not edition:
            second = names_second_edition(self.layout.header(Field.INDUSTRY))
            edition = industries.SECOND_EDITION if second else None
        by_year = np.where(
            periods // QUARTERS_IN_YEAR <= industries.LAST_YEAR_OF_FIRST_EDITION,
            industries.FIRST_EDITION,
            industries.SECOND_EDITION,
        )
        coded = map_distinct(industry, industries.is_code).astype(bool)
        return np.where(coded, edition or by_year, industries.NO_EDITION)


def _row_period(cells: str) -> int:
    """The period from a row's period, quarter and year cells, each of which may be empty."""
    period, quarter, year = cells.split("\t")
    if re.fullmatch(r"[1-4]|I{1,3}|IV", quarter):
        quarter += " quarter"
    if period and quarter and re.fullmatch(r"\d{4}", period):
        spellings = [f"{quarter} {period}"]
    else:
        part = period or quarter
        spellings = [part, f"{part} {year}"]
    found = (parse_period(spelling) for spelling in spellings)
    return next((each for each in found if each is not None), NO_PERIOD)
