"""A list of applicants: their INNs, and perhaps the amounts that they ask for."""

import re

import numpy as np
import pandas as pd

from companies.readers.files import read_cells
from companies.readers.headers import Field, meaning_of, squeeze
from companies.readers.numbers import read_numbers
from companies.readers.sheet import Sheet
from companies.statements.frames import Floats, map_distinct
from companies.statements.identifiers import (
    MAX_IDENTIFIER_LENGTH,
    clean_identifier,
    lost_its_digits,
)
from companies.statements.notices import Place, UnreadableFileError, excerpt, refusal
from companies.statements.notices import gettext_noop as _
from companies.statements.units import Unit, mentions_billions, unit_mentioned

LARGEST_REQUEST = 1e13
_HEADER_ROWS = 20
_REQUEST = re.compile("request|запрашива|запрошен|заявлен.*(?:сумм|объем|размер)")
_AMOUNT = re.compile("amount|сумма|размер|объем")
_TOTAL = ("total", "итого", "всего")


def read_applications(content: bytes) -> dict[str, float | None]:
    """Each company's request in roubles, if it has one.

    A doubtful row raises `UnreadableFileError`: skipping it would drop an applicant unseen.
    """
    sheets = [sheet for sheet in read_cells(content) if len(sheet)]
    for sheet in sheets:
        for row in range(min(len(sheet), _HEADER_ROWS)):
            if (company := _company_column(sheet.row(row))) is not None:
                return _applications(sheet, row, company, _amount_column(sheet, row))
    if sheets and len(sheets[0].columns) <= 2 and re.search("[0-9]", sheets[0].columns[0].text(0)):
        return _applications(sheets[0], -1, 0, 1 if len(sheets[0].columns) == 2 else None)
    template = _("A list needs a column headed INN. Requested amounts go in one headed Amount.")
    raise refusal("no_applicant_column", template)


def _company_column(headers: list[str]) -> int | None:
    found: dict[str, int] = {}
    for index, header in enumerate(headers):
        if squeeze(header).startswith("инн") and not squeeze(header).startswith("иннов"):
            found.setdefault(Field.INN, index)
        elif meaning := meaning_of(header):
            found.setdefault(meaning.key, index)
    return found.get(Field.INN, found.get(Field.COMPANY))


def _amount_column(sheet: Sheet, row: int) -> int | None:
    headers = sheet.row(row)
    for pattern in (_REQUEST, _AMOUNT):
        found = [index for index, header in enumerate(headers) if pattern.search(squeeze(header))]
        if len(found) > 1:
            template = _("Both “%(first)s” and “%(second)s” could be the request. Keep one.")
            first, second = (excerpt(headers[index]) for index in found[:2])
            raise refusal("two_requests", template, first=first, second=second)
        if found:
            return found[0]
    return None


def _applications(
    sheet: Sheet, header_row: int, company: int, amount: int | None
) -> dict[str, float | None]:
    def refuse(wrong: np.ndarray, column: int, template: str) -> None:
        for row in rows[wrong][:1].tolist():
            text = excerpt(sheet.columns[column].text(row))
            raise refusal("bad_application", template, place=Place(sheet.name, row + 1), text=text)

    is_filled = np.any([column.filled() for column in sheet.columns], axis=0)
    is_total = np.any([_is_total(column.cleaned()) for column in sheet.columns], axis=0)
    rows = np.flatnonzero(is_filled & ~is_total & (np.arange(len(sheet)) > header_row))
    if not len(rows):
        raise refusal("no_applicants", _("The list has no companies."))
    companies = map_distinct(sheet.columns[company].take(rows).cleaned(), clean_identifier)
    is_nameless = (companies == "") | (companies.str.len() > MAX_IDENTIFIER_LENGTH)
    is_nameless |= companies.map(lost_its_digits)
    refuse(is_nameless.to_numpy(), company, _("“%(text)s” does not identify a company."))

    requests = np.full(len(rows), np.nan)
    if amount is not None:
        requests, is_wrong = _requests(sheet, header_row, rows, amount)
        refuse(is_wrong, amount, _("“%(text)s” is not an amount that can be requested."))
    listed = pd.DataFrame({"company": companies, "request": requests})
    is_repeated = listed.duplicated("company") & bool(listed["request"].count())
    refuse(is_repeated.to_numpy(), company, _("“%(text)s” is listed twice. Keep one request."))
    return dict(
        zip(companies, (None if np.isnan(r) else r for r in requests.tolist()), strict=True)
    )


def _is_total(texts: pd.Series) -> pd.Series:
    return texts.str.lower().str.rstrip(": ").isin(_TOTAL)


def _requests(
    sheet: Sheet, header_row: int, rows: np.ndarray, column: int
) -> tuple[Floats, np.ndarray]:
    """In roubles, unless the header, or else a title above it, names another unit."""
    headings = [" ".join(sheet.row(row)) for row in range(header_row)]
    headings += [sheet.columns[column].text(header_row)] if header_row >= 0 else []
    if headings and mentions_billions(headings[-1]):
        raise refusal("billions", _("Give the amounts in roubles, thousands or millions."))
    unit = next(filter(None, map(unit_mentioned, reversed(headings))), Unit.ONE)
    try:
        numbers = read_numbers(
            {column: sheet.columns[column].take(rows)},
            (),
            None,
            sheet.separator,
            lambda _column, at: Place(sheet.name, int(rows[at]) + 1),
        )[column]
    except UnreadableFileError as error:
        template = _("“%(text)s” could be thousands or a fraction. Write it without separators.")
        place, text = error.notice.place, error.notice.values["text"]
        raise refusal("ambiguous_number", template, place=place, text=text) from error
    roubles = np.where(numbers.blank, np.nan, np.round(numbers.values * unit.roubles, 2))
    return roubles, numbers.invalid | (roubles <= 0) | (roubles > LARGEST_REQUEST)
