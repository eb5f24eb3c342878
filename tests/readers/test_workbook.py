import io
from datetime import datetime

from openpyxl import Workbook

from companies.statements.periods import make_period
from tests.support.builders import codes, read, refusal

HEADER = ["ИНН", "Период", "ОКВЭД", 1600, 2400]


def workbook(change=lambda book: None, **sheets):
    book = Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    change(book)
    content = io.BytesIO()
    book.save(content)
    return content.getvalue()


def test_cells_that_excel_has_typed():
    row = [100000011, datetime(2024, 9, 30), datetime(2026, 10, 24), 1.234, "(1 000,5)"]
    statements = read(workbook(data=[["Отчётность"], [], HEADER, row])).statements
    (filing,) = statements.filings.to_dict("records")
    assert (filing["company"], filing["industry"]) == ("0100000011", "24.10")
    assert (filing["period"], filing["row"]) == (make_period(2024, 3), 4)
    assert statements.amounts[["1600", "2400"]].to_numpy().tolist() == [[1.234, -1000.5]]


def test_every_sheet_is_read_or_listed():
    def hide(book):
        book["old"].sheet_state = "hidden"

    year = [["ИНН", 1600], ["A", 5]]
    reading = read(workbook(hide, notes=[["Read me"]], old=year, **{"2023": year, "2024": year}))
    assert reading.statements.filings["period"].tolist() == [make_period(2023), make_period(2024)]
    assert sorted(codes(reading)) == ["hidden_sheet", "unused_sheet"]


def test_an_error_or_a_formula_without_its_result_is_not_a_zero():
    rows = [HEADER, ["A", 2024, "", 5, "#DIV/0!"], ["B", 2024, "", 5, "=D3*2"], ["C", 2024, "", 5]]
    reading = read(workbook(data=rows))
    assert reading.statements.filings["company"].tolist() == ["C"]
    assert [n.values["text"] for n in reading.notices if n.code == "bad_number"] == [
        "#DIV/0!",
        "=D3*2",
    ]


def test_one_far_cell_is_refused_before_its_rectangle_is_allocated():
    def scribble(book):
        book["data"]["XFD1048576"] = "x"

    assert refusal(workbook(scribble, data=[HEADER])).notice.code == "too_large"


def test_a_cut_workbook_is_refused():
    assert refusal(workbook(data=[HEADER])[:-200]).notice.code == "bad_zip"
