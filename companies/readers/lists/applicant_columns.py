"""Finds the INN and request columns in a list of applicants. In doubt, none is taken."""

import re
from dataclasses import dataclass

from companies.readers.headers import Field, meaning_of
from companies.readers.sheet import Sheet
from companies.statements.identifiers import clean_identifier
from companies.statements.notices import excerpt, refusal
from companies.statements.notices import gettext_noop as _

_HEADER_ROWS = 20
_INN = re.compile(r"\b(?:инн|inn)\b", re.IGNORECASE)
_INN_LABEL = re.compile(r"^(?:инн|inn)\W*(?=[0-9])", re.IGNORECASE)
# From the surest sign of the request to the weakest. "Сумма проекта" matches none.
_REQUEST_HEADERS = (
    re.compile("request|запрашива|запрошен|заявленн"),
    re.compile("subsidy|grant|loan|субсиди|грант|займ|за[её]м|поддержк|потребност"),
    re.compile(r"^(?:amount|sum|сумма)(?: заявки)?(?:$| ?[,(]| (?:в )?(?:руб|тыс|млн|₽))"),
)
_NOT_AN_AMOUNT = re.compile(
    r"№|#|%|\b(?:no|id|number|date|term|type|номер|дата|срок|мера|вид|цель|ставка)\b|получен"
)


@dataclass(frozen=True)
class ListLayout:
    """Where a list's columns are. `header` is the row of the headers, or -1 in a bare list."""

    sheet: Sheet
    header: int
    company: int
    amount: int | None = None
    unit: int | None = None


def identifier_in(cell: str) -> str:
    return clean_identifier(_INN_LABEL.sub("", cell))


def find_layout(sheet: Sheet) -> ListLayout | None:
    width = len(sheet.columns)
    for row in range(min(len(sheet), _HEADER_ROWS)):
        cells = sheet.row(row)
        if width <= 2 and re.fullmatch("[0-9]{10}|[0-9]{12}", identifier_in(cells[0])):
            is_first = not any(any(sheet.row(above)) for above in range(row))
            return ListLayout(sheet, -1, 0, 1 if width == 2 else None) if is_first else None
        if (company := _company_column(cells)) is not None:
            unit = _only(cells, _meaning(cells, Field.UNIT))
            return ListLayout(sheet, row, company, _amount_column(cells), unit)
    return None


def _meaning(headers: list[str], field: Field) -> list[int]:
    meanings = map(meaning_of, headers)
    return [index for index, meaning in enumerate(meanings) if meaning and meaning.key == field]


def _company_column(headers: list[str]) -> int | None:
    mentions = [i for i, h in enumerate(headers) if _INN.search(h) and not re.search("[0-9]{9}", h)]
    found = _meaning(headers, Field.INN) or mentions or _meaning(headers, Field.COMPANY)
    return _only(headers, found)


def _amount_column(headers: list[str]) -> int | None:
    possible = {
        index: header.lower()
        for index, header in enumerate(headers)
        if not _NOT_AN_AMOUNT.search(header.lower()) and not _INN.search(header)
    }
    for pattern in _REQUEST_HEADERS:
        if found := [index for index, header in possible.items() if pattern.search(header)]:
            return _only(headers, found)
    return None


def _only(headers: list[str], found: list[int]) -> int | None:
    if len(found) > 1:
        template = _("The columns “%(first)s” and “%(second)s” could both be meant. Keep one.")
        first, second = (excerpt(headers[index]) for index in found[:2])
        raise refusal("rival_columns", template, first=first, second=second)
    return next(iter(found), None)
