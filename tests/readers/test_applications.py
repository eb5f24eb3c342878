import io

import pytest
from openpyxl import Workbook

from companies.readers.lists.applications import read_applications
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
        (f"Заявки на субсидию до 5 млн руб.;\nИНН;Сумма\n{A};300000", {A: 300_000}),
        (f"ИНН;Сумма (не более 500 тыс. руб.)\n{A};300 000 руб.", {A: 300_000}),
        (f"ИНН;Сумма;Ед. изм.\n{A};300;тыс. руб.\n{B};5;", {A: 300_000, B: 5}),
        (f"ИНН;Сумма\n;тыс. руб.\n1;2\n{A};300\nИтого по району;300\nДиректор ____;", {A: 300_000}),
        (f"Request no;INN;Amount\n101;{A};7", {A: 7}),
        (f"ИНН;Объем выручки, руб.;Субсидия, руб.\n{A};900;7", {A: 7}),
        (f"ИНН;Сумма проекта;Размер предприятия\n{A};900;малое", {A: None}),
        (f"Заявитель (ИНН);Запрашиваемая мера поддержки;Сумма\n{A};заём;7", {A: 7}),
        (f"ИНН руководителя;ИНН организации\n500100732259;{A}", {A: None}),
        (f"inn;name;amount\n{A};Total;7", {A: 7}),
        (f"ИНН {A}\nИНН {B}", {A: None, B: None}),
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
    book.copy_worksheet(book.active)
    book.save(content := io.BytesIO())
    with pytest.raises(UnreadableFileError) as raised:
        read_applications(content.getvalue())
    assert "Several sheets" in raised.value.notice.message()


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
        (f"inn;Сумма гранта;Сумма займа\n{A};1;2", "could both be meant", None),
        (f"ИНН заявителя;ИНН поручителя\n{A};{B}", "could both be meant", None),
        (f"1;{A}\n2;{B}", "needs a column headed INN", None),
        (f"inn;name\n{A};Plant\n;Farm", "does not identify", 3),
        (f"inn;amount;unit\n{A};1;tonnes", "not a known unit", 2),
        (f"Заявки, млрд руб.;\ninn;amount\n{A};3", "illions", None),
        (f"inn;Сумма, млрд руб.\n{A};1", "illions", None),
    ],
)
def test_a_doubtful_list_is_refused_whole(text, cause, row):
    with pytest.raises(UnreadableFileError) as raised:
        read_applications(text.encode())
    assert cause in raised.value.notice.message()
    assert raised.value.notice.place.row == row
