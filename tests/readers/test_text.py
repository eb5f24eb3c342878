"""The ordinary mess of CSV files."""

import pytest

from companies.readers import limits, numbers
from companies.readers.options import DecimalMark
from companies.statements.periods import make_period
from companies.statements.units import Unit
from tests.support.builders import codes, items, read, refusal
from tests.support.paths import DATA

CLEAN = (DATA / "clean.csv").read_text()
NAMES = ['ООО "Пример-Прокат"'] * 2 + ['АО "Образец; литьё"'] * 2


def assert_is_the_sample(reading):
    filings, amounts = reading.statements.filings, reading.statements.items()
    assert filings["company"].tolist() == ["0100000011"] * 2 + ["9900000024"] * 2
    assert filings["name"].tolist() == NAMES
    assert filings["period"].tolist() == [make_period(2023), make_period(2024)] * 2
    assert amounts["total_assets"].tolist() == [92500, 101300, 61400, 60550]
    assert amounts["cost_of_sales"].tolist() == [104000, 111000, 55500, 48900]
    assert amounts["net_profit"].tolist() == [12720, 15840, -5600, -11000]


@pytest.mark.parametrize("name", ["clean.csv", "excel-ru.csv"])
def test_samples(name):
    reading = read((DATA / name).read_bytes())
    assert_is_the_sample(reading)
    assert codes(reading) == []


@pytest.mark.parametrize(
    "encoding", ["utf-8-sig", "utf-16", "utf-16-le", "utf-32", "cp1251", "cp866", "koi8-r"]
)
def test_encodings(encoding):
    assert_is_the_sample(read(CLEAN.encode(encoding)))


@pytest.mark.parametrize(
    "mess",
    [
        lambda text: text.replace("\n", "\r"),
        lambda text: text.replace(",", "\t"),
        lambda text: text.replace(",", ", "),
        lambda text: "sep=|\n" + text.replace(",", "|"),
        lambda text: "Statements, as sent\n\n" + text.replace("\n", "\n\n"),
        lambda text: text.replace("company,name", " COMPANY ,Name").replace(",1600,", ',"1,600",'),
        lambda text: text.replace("\n", ",\n"),
        lambda text: text + text,
        lambda text: text + "Итого,,,,167500\nSource: the accounts department\n",
    ],
)
def test_mess_changes_nothing(mess):
    assert_is_the_sample(read(mess(CLEAN)))


@pytest.mark.parametrize(
    "header",
    ["1600", "_1600", "line_1600", "стр. 1600", "total_assets", "Total assets", "Баланс (1600)"],
)
def test_headers_of_a_line(header):
    assert items(f"inn;year;{header}\n1;2024;5")[0]["total_assets"] == 5


def test_codes_under_titles():
    assert items("inn;year;Итого;Деньги\n;;1600;1250\n1;2024;5;2")[0]["cash"] == 2


def test_the_statutory_title_beats_another_and_the_loser_is_listed():
    reading = read("inn;year;Себестоимость;Себестоимость продаж;ОКПО\n1;2024;5;7;1")
    assert reading.statements.line("2120").tolist() == [7]
    assert "Себестоимость, ОКПО" in reading.notices[0].message()


@pytest.mark.parametrize(
    ("written", "meant"),
    [
        ("1 234,5", 1234.5),
        ("1\u00a0234,5", 1234.5),
        ("1\u202f234", 1234),
        ("1,234.5", 1234.5),
        ("1.234,5", 1234.5),
        ("1,234,567", 1234567),
        ("0,125", 0.125),
        ("(1 234)", -1234),
        ("−1234", -1234),
        ("1234-", -1234),
        ("1.5E+03", 1500),
        ("—", 0),
    ],
)
def test_numbers(written, meant):
    assert items(f"inn;year;1210;1250\n1;2024;7;{written}")[0]["cash"] == meant


def test_an_ambiguous_number_is_refused_unless_another_cell_or_the_user_settles_it():
    text = "inn;year;2110;2400\n1;2024;1,234;{}"
    error = refusal(text.format(5))
    assert (error.option, error.notice.place.row, error.notice.place.column) == (
        "decimal",
        2,
        "2110",
    )
    assert items(text.format("5,5"))[0]["revenue"] == 1.234
    assert items(text.format("5,500,000"))[0]["revenue"] == 1234
    assert items(text.format(5), decimal=DecimalMark.POINT)[0]["revenue"] == 1234


@pytest.mark.parametrize(
    ("row", "code"),
    [
        ("B;2024;384;about 5", "bad_number"),
        ("B;2024;384;#REF!", "bad_number"),
        ("B;2024;384;inf", "bad_number"),
        ("B;2024;384;12 34", "bad_number"),
        ("B;2024;384;1e400", "bad_number"),
        ("B;2024;384;5;6", "long_row"),
        ("B;2024;999;5", "bad_unit"),
        ("B;15.11.2024;384;5", "bad_period"),
        ("B;;384;5", "no_period"),
        (";2024;384;5", "no_company"),
        ("7.45E+09;2024;384;5", "rounded_identifier"),
        ("B;2024;384;", "no_amounts"),
    ],
)
def test_a_bad_row_is_skipped_with_its_reason_and_the_rest_load(row, code):
    reading = read(f"inn;period;unit;1600\nA;2024;384;1\n\n{row}\nC;2024;384;3\n")
    assert reading.statements.filings["company"].tolist() == ["A", "C"]
    assert [(notice.code, notice.place.row) for notice in reading.notices] == [(code, 4)]


def test_a_row_that_the_file_cuts_off_is_not_read_as_zeros():
    assert codes(read("inn;year;1600;2110\nA;2024;1;2\nB;2024;1")) == ["cut_off"]


def test_units_may_differ_by_row_and_a_flag_overrides_them():
    text = "inn;year;unit;1600;headcount\nA;2024;383;5000;7\nB;2024;384;5;7\nC;2024;385;5;7"
    assert [(r["total_assets"], r["headcount"]) for r in items(text)] == [(5, 7), (5, 7), (5000, 7)]
    assert [r["total_assets"] for r in items(text, unit=Unit.THOUSAND)] == [5000, 5, 5]


@pytest.mark.parametrize(
    "text", ["Баланс, млн руб.\ninn;year;1600\nA;2024;2", "inn;year;Активы, млн руб.\nA;2024;2"]
)
def test_a_unit_in_the_title_or_a_header(text):
    assert items(text)[0]["total_assets"] == 2000


@pytest.mark.parametrize(
    "text",
    [
        "inn;year;quarter;1600\nA;2024;3;2",
        "inn;год;период;1600\nA;2024;9 месяцев;2",
        "Отчётность за 9 месяцев 2024 года\ninn;1600\nA;2",
    ],
)
def test_periods_from_several_cells_or_the_title(text):
    assert read(text).statements.filings["period"].tolist() == [make_period(2024, 3)]


def test_the_edition_of_industry_codes_goes_by_year_unless_stated():
    text = "inn;year;okved;1600\nA;2015;27.1;2\nA;2016;27.1;2"
    assert read(text).statements.filings["edition"].tolist() == [1, 2]
    assert read(text, edition=1).statements.filings["edition"].tolist() == [1, 1]
    assert codes(read(text.replace("27.1", "40.1"))) == ["foreign_industry"]


@pytest.mark.parametrize(
    ("content", "code"),
    [
        (b"", "empty"),
        (b"inn,year,1600\n", "empty"),
        (b"%PDF-1.7\n\x00\x01\x02", "unknown_format"),
        (b"just some words", "no_table"),
        (b"year,1600,2110\n2024,1,2", "no_company_column"),
        (b"inn,1600\nA,1", "no_period"),
        (b"inn,year,1600\nA,2024,lots", "bad_number"),
        (b"inn,year,1600,1600\nA,2024,1,2", "repeated_column"),
        (b'inn,name,year,1600\nA,"Open,2024,1\nB,b,2024,2\nC,"c",2024,3\n', "unclosed_quote"),
        (CLEAN.encode()[:-40] + b"\xff", "bad_encoding"),
        (b"PK\x03\x04 and then nothing", "bad_zip"),
    ],
)
def test_an_unreadable_file_names_its_cause(content, code):
    assert refusal(content).notice.code == code


def test_limits(monkeypatch):
    assert refusal("inn,year,1600" + ",x" * 2000 + "\nA,2024,1").notice.code == "too_large"
    monkeypatch.setattr(limits, "MAX_FILE_BYTES", 100)
    assert refusal(CLEAN).notice.code == "too_large"


@pytest.mark.parametrize("separator", [",", ";", "\t"])
@pytest.mark.parametrize(
    "header", ["<inn>,year,1600,a", "<inn>,<year>,1600,a", "inn,year,1600,<a>"]
)
def test_a_header_in_angle_brackets_is_not_xml(header, separator):
    assert items(f"{header}\nA,2024,5,".replace(",", separator))[0]["total_assets"] == 5


@pytest.mark.parametrize(
    "content",
    [
        "<!DOCTYPE html><html><body><table><tr><td>ИНН<td>1600</table>",
        '<?xml version="1.0"?><Workbook xmlns="urn:schemas-microsoft-com:office:spreadsheet"/>',
    ],
)
def test_what_only_passes_for_a_workbook_is_told_how_to_become_one(content):
    assert refusal(content).notice.code == "web_page"


def test_a_cell_settles_the_decimal_mark_of_another_batch(monkeypatch):
    monkeypatch.setattr(numbers, "_CELLS_AT_ONCE", 2)
    cells = ["(1,234)", "(7)", "—", "2,500", "(0,5)"]
    text = "inn;year;1210;1250\n" + "\n".join(f"{n};2024;9;{c}" for n, c in enumerate(cells))
    assert [row["cash"] for row in items(text)] == [-1.234, -7, 0, 2.5, -0.5]
