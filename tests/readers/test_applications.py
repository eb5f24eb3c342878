import io

import pytest
from openpyxl import Workbook

from companies.readers.applications import read_applications
from companies.statements.notices import UnreadableFileError

A, B = "7414003633", "0274051582"


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        (f"{A}\n{B}\n", {A: None, B: None}),
        (f"inn\n{A}\n\n{B[1:]}\n{A}\n", {A: None, B: None}),
        (f"{A};1500\n{B};20,5", {A: 1500, B: 20.5}),
        ("company,amount\nDEMO-1,100\nDEMO-2,\n", {"DEMO-1": 100, "DEMO-2": None}),
        (
            f"№;Наименование;ИНН заявителя;Сумма\n1;Завод;{A};1 250 000,50\n;Итого:;;9",
            {A: 1250000.5},
        ),
        (f"ИНН;Сумма проекта;Запрашиваемая сумма, тыс. руб.\n{A};900;1,5", {A: 1500}),
        (f"Реестр заявок (млн руб.);\nИНН;Размер субсидии\n{A};2", {A: 2_000_000}),
    ],
)
@pytest.mark.parametrize("encoding", ["utf-8-sig", "cp1251"])
def test_lists_as_people_write_them(text, expected, encoding):
    assert read_applications(text.encode(encoding)) == expected


def test_a_workbook_that_holds_inns_as_numbers():
    book, content = Workbook(), io.BytesIO()
    for row in (["ИНН", "Сумма"], [int(B), 1000.25]):
        book.active.append(row)
    book.save(content)
    assert read_applications(content.getvalue()) == {B: 1000.25}


@pytest.mark.parametrize(
    ("text", "cause", "row"),
    [
        ("", "needs a column headed INN", None),
        ("name,town\nPlant,Ufa", "needs a column headed INN", None),
        ("inn,amount\n", "has no companies", None),
        (f"inn,amount\n{A},5\n,7", "does not identify", 3),
        ("inn\n7.41E+09", "does not identify", 2),
        (f"inn,amount\n{A},a lot", "not an amount", 2),
        (f"inn,amount\n{A},-5", "not an amount", 2),
        (f"inn,amount\n{A},5\n{A},5", "listed twice", 3),
        (f"inn;amount\n{A};1,250", "thousands or a fraction", 2),
        (f"inn;Сумма проекта;Сумма займа\n{A};1;2", "could be the request", None),
        (f"inn;Сумма, млрд руб.\n{A};1", "roubles, thousands or millions", None),
    ],
)
def test_a_doubtful_list_is_refused_whole(text, cause, row):
    with pytest.raises(UnreadableFileError) as raised:
        read_applications(text.encode())
    assert cause in raised.value.notice.message()
    assert raised.value.notice.place.row == row
