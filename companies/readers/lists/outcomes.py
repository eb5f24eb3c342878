"""Reads a table of what became of companies: `company`, `period` and `distressed`."""

import pandas as pd

from companies.readers.files import read_cells
from companies.readers.headers import Field, meaning_of, squeeze
from companies.readers.sheet import Sheet
from companies.statements.frames import map_distinct
from companies.statements.identifiers import clean_identifier, is_placeholder, lost_its_digits
from companies.statements.notices import Place, excerpt, refusal
from companies.statements.notices import gettext_noop as _
from companies.statements.periods import parse_period

_HEADER_ROWS = 20
_DISTRESSED = "distressed"
_DISTRESS_HEADERS = {
    *(_DISTRESSED, "distress", "outcome", "default", "bankrupt"),
    *("исход", "дефолт", "банкрот", "банкротство"),
}
# The earlier field wins where there are several.
_SOURCES = {
    "company": (Field.INN, Field.COMPANY),
    "period": (Field.PERIOD, Field.DATE, Field.YEAR),
    _DISTRESSED: (_DISTRESSED,),
}
_ANSWERS = {
    **dict.fromkeys(("1", "1.0", "1,0", "1.00", "1,00", "true", "yes", "да", "истина"), True),
    **dict.fromkeys(("0", "0.0", "0,0", "0.00", "0,00", "false", "no", "нет", "ложь"), False),
}


def read_outcomes(content: bytes, encoding: str | None = None) -> pd.DataFrame:
    """Return a row for each company and period, leaving out blank outcomes as unknown.

    Any other doubtful row raises `UnreadableFileError`: skipping it would bias a back-test.
    """
    for sheet in read_cells(content, encoding):
        for row in range(min(len(sheet), _HEADER_ROWS)):
            if columns := _find_columns(sheet.row(row)):
                return _outcomes(sheet, row, columns)
    template = _("A table of outcomes needs the columns company, period and distressed.")
    raise refusal("no_outcome_columns", template)


def _find_columns(headers: list[str]) -> dict[str, int] | None:
    found: dict[str, int] = {}
    for index, header in enumerate(headers):
        if squeeze(header) in _DISTRESS_HEADERS:
            if squeeze(header) == _DISTRESSED or _DISTRESSED not in found:
                found[_DISTRESSED] = index
        elif meaning := meaning_of(header):
            found.setdefault(meaning.key, index)
    # As in a table of statements: beside an INN, "company" is the name unless that has a column.
    if Field.COMPANY in found and Field.NAME in found:
        found.pop(Field.INN, None)
    columns = {
        name: found[key] for name, keys in _SOURCES.items() for key in keys[::-1] if key in found
    }
    if len(columns) < len(_SOURCES):
        return None
    if Field.QUARTER in found and columns["period"] == found.get(Field.YEAR):
        columns["quarter"] = found[Field.QUARTER]
    return columns


def _outcomes(sheet: Sheet, header_row: int, columns: dict[str, int]) -> pd.DataFrame:
    cells = pd.DataFrame({name: sheet.columns[at].cleaned() for name, at in columns.items()})
    cells = cells.iloc[header_row + 1 :]
    answers = map_distinct(cells[_DISTRESSED], lambda text: _ANSWERS.get(text.lower()))
    cells = cells[answers.notna() | ~map_distinct(cells[_DISTRESSED], is_placeholder).astype(bool)]
    if cells.empty:
        raise refusal("no_outcomes", _("The table has no outcomes."))
    if "quarter" in cells:
        quarters = cells["quarter"].str.replace(r"^([1-4])$", r"Q\1", regex=True)
        cells = cells.assign(period=(cells["period"] + " " + quarters).str.strip())

    def refuse(wrong: pd.Series, column: str, template: str) -> None:
        if wrong.any():
            row = int(wrong[wrong].index[0])
            place = Place(sheet.name, row + 1, sheet.columns[columns[column]].text(header_row))
            raise refusal("bad_outcome", template, place=place, text=excerpt(cells[column][row]))

    outcomes = pd.DataFrame(
        {
            "company": map_distinct(cells["company"], clean_identifier),
            "period": map_distinct(cells["period"], parse_period),
            _DISTRESSED: answers[cells.index],
        }
    )
    companies = outcomes["company"]
    nameless = (companies == "") | companies.map(lost_its_digits)
    refuse(nameless, "company", _("“%(text)s” does not identify a company."))
    refuse(outcomes["period"].isna(), "period", _("“%(text)s” is not a year or a quarter."))
    refuse(outcomes[_DISTRESSED].isna(), _DISTRESSED, _("“%(text)s” is neither 1 nor 0."))
    outcomes = outcomes.astype({"company": "str", "period": "int64", _DISTRESSED: bool})
    outcomes = outcomes.drop_duplicates()
    template = _("“%(text)s” is both distressed and sound in the same period.")
    refuse(outcomes.duplicated(["company", "period"]), "company", template)
    return outcomes.reset_index(drop=True)
