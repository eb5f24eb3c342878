import io
from datetime import date

import pytest
from openpyxl import Workbook

from companies.readers.lists.outcomes import read_outcomes
from companies.statements.notices import UnreadableFileError
from companies.statements.periods import period_code

HEADER = "company,period,distressed\n"
EXPECTED = [("0100000011", "2015Q4", True), ("9900000024", "2015Q2", False)]


def rows(content):
    return [(c, period_code(p), d) for c, p, d in read_outcomes(content).itertuples(index=False)]


@pytest.mark.parametrize(
    "content",
    [
        f"{HEADER}100000011,2015,1\n\n9900000024,2015Q2,0\n9900000024,2015Q2,0\nX,2015,\n".encode(),
        f"{HEADER}0100000011,2015,TRUE\n9900000024,2015-06-30,0.0".encode("utf-16"),
        "Исходы;;;;\nОрганизация;ИНН;Год;Квартал;Банкротство\n"
        "Завод;100000011;2015;;да\nФабрика;9900000024;2015;2;нет\n".encode("cp1251"),
    ],
)
def test_text_as_people_save_it(content):
    assert rows(content) == EXPECTED


def test_a_workbook_with_numbers_dates_and_a_cover_sheet():
    workbook, content = Workbook(), io.BytesIO()
    workbook.active.append(["Notes"])
    sheet = workbook.create_sheet()
    sheet.append(["Distressed", "INN", "Period"])
    sheet.append([True, 100000011, 2015])
    sheet.append([0, 9900000024, date(2015, 6, 30)])
    workbook.save(content)
    assert rows(content.getvalue()) == EXPECTED


@pytest.mark.parametrize(
    ("text", "complaint", "row"),
    [
        ("", "needs the columns", None),
        ("company,period\nA,2015\n", "needs the columns", None),
        (HEADER, "no outcomes", None),
        (f"{HEADER}A,2015,1\nB,2015,2\n", "“2” is neither", 3),
        (f"{HEADER}A,2015,-1\n", "“-1” is neither", 2),
        (f"{HEADER}A,soon,1\n", "“soon” is not a year", 2),
        (f"{HEADER}7.45E+09,2015,1\n", "does not identify", 2),
        (f"{HEADER},2015,1\n", "does not identify", 2),
        (f"{HEADER}A,2015,1\nA,2015Q4,0\n", "both distressed and sound", 3),
        ("PK\x03\x04 cut short", "damaged", None),
    ],
)
def test_a_doubtful_table_is_refused_at_its_row(text, complaint, row):
    with pytest.raises(UnreadableFileError, match=complaint) as raised:
        read_outcomes(text.encode())
    assert raised.value.notice.place.row == row
