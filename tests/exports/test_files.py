from datetime import UTC, date, datetime
from io import BytesIO
from math import inf, nan
from urllib.parse import unquote

import pandas as pd
import pytest
from django.test import RequestFactory
from django.utils import timezone, translation

from companies.common.tables import spreadsheets
from companies.common.tables.description import (
    Figure,
    Kind,
    Table,
    amount,
    day,
    moment,
    percent,
    text,
)
from companies.common.tables.downloads import export_table
from tests.exports.files import csv_rows, sheet_of

NOON = datetime(2024, 3, 31, 12, 30, tzinfo=UTC)
FIRMS = Table(
    "Фирмы: 1/2",
    [
        ("0100000011", 'ООО "Ёлка"; и, сын', -1234567890.5, 0.123456789012, NOON.date(), NOON),
        ("0200000022", True, nan, inf, None, None),
        ("0300000033", None, Figure(0.5, Kind.PERCENT), -inf, None, None),
    ],
    [
        text("ИНН", 0),
        text("Name", 1),
        amount("Profit", 2),
        percent("Margin", 3),
        day("Due", 4),
        moment("Sent", 5),
    ],
    about=["2024Q4"],
)
FORMULAS = ["=1+1", "+1", "-1+1", "@SUM(1)", "\t=1", "\r=1"]


def export(shown, language="en", **query):
    with translation.override(language), timezone.override("Europe/Moscow"):
        return export_table(RequestFactory().get("/", query), {"firms": lambda: shown})


def names(*texts):
    return Table("Names", [(each, 1) for each in texts], [text("=A1", 0), amount("After", 1)])


def test_a_workbook_holds_real_numbers_dates_and_text():
    sheet = sheet_of(export(FIRMS, export="xlsx"))
    due, sent = datetime(2024, 3, 31), datetime(2024, 3, 31, 15, 30)
    assert list(sheet.values) == [
        ("ИНН", "Name", "Profit", "Margin", "Due", "Sent, Europe/Moscow"),
        ("0100000011", 'ООО "Ёлка"; и, сын', -1234567890.5, 0.123456789012, due, sent),
        ("0200000022", "yes", None, "inf", None, None),
        ("0300000033", None, 0.5, "-inf", None, None),
    ]
    formats = [sheet[cell].number_format for cell in ("A2", "C2", "D2", "C4")]
    assert formats == ["@", "#,##0", "0.0%", "0.0%"]
    assert (sheet.freeze_panes, sheet.auto_filter.ref) == ("A2", "A1:F4")
    assert sheet.column_dimensions["B"].width > len('ООО "Ёлка"; и, сын')


@pytest.mark.parametrize(("language", "delimiter", "mark"), [("en", ",", "."), ("ru", ";", ",")])
def test_csv_has_the_marks_of_the_language(language, delimiter, mark):
    response = export(FIRMS, language, export="csv")
    first = csv_rows(response, delimiter)[1]
    assert first[:4] == [
        "0100000011",
        'ООО "Ёлка"; и, сын',
        f"-1234567890{mark}5",
        f"0{mark}123456789012",
    ]
    assert first[4:] == [str(date(2024, 3, 31)), "2024-03-31 15:30:00"]
    frame = pd.read_csv(BytesIO(response.content), sep=delimiter, decimal=mark, dtype={"ИНН": str})
    assert frame["ИНН"].tolist() == ["0100000011", "0200000022", "0300000033"]
    assert frame["Margin"].tolist() == [0.123456789012, inf, -inf]
    assert frame["Profit"].isna().tolist() == [False, True, False]


def test_csv_disarms_formulas_in_cells_and_headers():
    rows = csv_rows(export(names(*FORMULAS), export="csv"))
    assert [row[0] for row in rows] == [f"'{each}" for each in ("=A1", *FORMULAS)]


def test_a_workbook_never_takes_text_for_a_formula_a_link_or_markup():
    texts = ["=1+1", "{=1+1}", "https://example.org", "mailto:a@example.org", "<r><t>&</r>", "007"]
    cells = sheet_of(export(names(*texts), export="xlsx"))["A"]
    assert [cell.value for cell in cells] == ["=A1", *texts]
    assert {(cell.data_type, cell.hyperlink) for cell in cells} == {("s", None)}


def test_long_text_and_control_characters_do_not_break_a_file():
    table = names("я" * 40_000, "😀" * 20_000, "a\0\x1b\ud800\uffffb")
    assert list(sheet_of(export(table, export="xlsx")).values)[1:] == [
        ("я" * 32_766 + "…", 1),
        ("😀" * 16_383 + "…", 1),
        ("a����b", 1),
    ]
    assert csv_rows(export(table, export="csv"))[3] == ["a����b", "1"]


def test_a_table_without_rows_has_its_headers():
    assert csv_rows(export(names(), export="csv")) == [["'=A1", "After"]]
    assert list(sheet_of(export(names(), export="xlsx")).values) == [("=A1", "After")]


def test_the_file_is_named_after_the_table():
    disposition = export(FIRMS, export="csv")["Content-Disposition"]
    assert unquote(disposition) == "attachment; filename*=utf-8''фирмы-12-2024q4.csv"


def test_refusals_say_why(monkeypatch):
    monkeypatch.setattr(spreadsheets, "MOST_SHEET_ROWS", 2)
    for response, status, reason in [
        (export(FIRMS, export="pdf"), 400, "as xlsx or csv"),
        (export(FIRMS, export="csv", table="other"), 404, "no such table"),
        (export(None, export="csv"), 404, "no such table"),
        (export(FIRMS, export="xlsx"), 400, "more rows than Excel"),
    ]:
        assert response.status_code == status
        assert reason in response.content.decode()
