"""Wide, named, long and form tables, in each container."""

import csv
import io
from datetime import date

import pytest

from companies.readers.files import read_files
from companies.readers.options import ANY_SHAPE, ReadOptions
from config.cli import main
from tests.readers import writers
from tests.readers.test_text import assert_is_the_sample
from tests.support.builders import amounts, codes, read, refusal
from tests.support.paths import DATA

FORMS = sorted((DATA / "form").iterdir())
FORM_HEAD = "Организация;ООО «Пример»\nИНН;0100000011\nЕдиница измерения: тыс. руб.\n"
OURS = "0100000011"


def printed(capsysbinary, *paths):
    assert main(["read", *map(str, paths)]) == 0
    return list(csv.DictReader(io.StringIO(capsysbinary.readouterr().out.decode("utf-8-sig"))))


@pytest.mark.parametrize(
    "paths", [["excel-ru.csv"], ["long.csv"], ["named-columns.csv"], FORMS], ids=str
)
def test_every_layout_of_the_sample_prints_the_same(capsysbinary, paths):
    clean = printed(capsysbinary, DATA / "clean.csv")
    assert [row["total_assets"] for row in clean] == ["92500", "101300", "61400", "60550"]
    assert printed(capsysbinary, *(DATA / path for path in paths)) == clean


@pytest.mark.parametrize("name", ["clean.csv", "long.csv", "named-columns.csv"])
@pytest.mark.parametrize("container", ["xlsx", "xls", "ods", "parquet"])
def test_containers(name, container):
    header, *rows = csv.reader((DATA / name).read_text("utf-8-sig").splitlines())
    # A spreadsheet makes a number of the INN too, and so drops its zero.
    typed = [[int(c) if c.lstrip("-").isdigit() else c for c in row] for row in rows]
    assert_is_the_sample(read(getattr(writers, f"as_{container}")([header, *typed])))


@pytest.mark.parametrize("write", [writers.as_xls, writers.as_ods, writers.as_parquet])
def test_a_date_cell(write):
    content = write([["inn", "period", "1600"], ["A", date(2024, 9, 30), 1.234]])
    assert amounts(read(content), 1600) == {("A", "2024Q3"): [1.234]}


def test_a_zip_of_forms_inside_a_zip_with_litter():
    inner = writers.as_zip({f"отчёты/{path.name}": path.read_bytes() for path in FORMS})
    litter = {"__MACOSX/._a.zip": b"\0", "Thumbs.db": b"\0", "scan.pdf": b"%PDF-1.7\0\0"}
    reading = read(writers.as_zip({"a.zip": inner} | litter))
    assert_is_the_sample(reading)
    assert [(n.code, n.place.file) for n in reading.notices] == [("unknown_format", "scan.pdf")]


def test_the_forms_of_one_filing_may_come_in_separate_files():
    balance = FORM_HEAD + "Показатель;Код;На 31 декабря 2024 г.\nЗапасы;1210;5\nБаланс;1600;5"
    profit = FORM_HEAD + "Показатель;Код;За 2024 г.\nВыручка;2110;9\nПрибыль;2400;(2)"
    files = [("balance", balance.encode), ("profit", profit.encode)]
    reading = read_files(files, ReadOptions())
    assert amounts(reading, 1600, 2110, 2400) == {(OURS, "2024Q4"): [5, 9, -2]}


def test_an_interim_forms_columns_are_for_different_periods():
    reading = read(
        FORM_HEAD
        + "Показатель;Код;На 30 сентября 2024 г.;На 31 декабря 2023 г.\n"
        + "Запасы;1210;7;6\nБаланс;1600;7;6\n\n"
        + "Показатель;Код;За январь - сентябрь 2024 г.;За январь - сентябрь 2023 г.\n"
        + "Выручка;2110;90;80\nСебестоимость;2120;(70);(65)\n"
    )
    assert amounts(reading, 1600, 2110, 2120) == {
        (OURS, "2023Q3"): [None, 80, 65],
        (OURS, "2023Q4"): [6, None, None],
        (OURS, "2024Q3"): [7, 90, 70],
    }


def test_a_form_that_names_no_company_asks():
    form = "Показатель;Код;2024\nЗапасы;1210;5\nБаланс;1600;5"
    assert refusal(form).option == "company"
    assert amounts(read(form, company="7"), 1600) == {("7", "2024Q4"): [5]}


def test_a_bad_cell_spoils_its_whole_filing_in_a_long_table():
    reading = read("inn,year,line,value\nA,2024,1600,5\nA,2024,1300,five\nB,2024,1600,6")
    assert amounts(reading, 1600) == {("B", "2024Q4"): [6]}
    assert [(n.place.row, n.place.column) for n in reading.notices if n.code == "bad_number"] == [
        (3, "value")
    ]


def test_an_unknown_column_is_listed_and_can_be_mapped():
    content = "inn,year,1600,Обороты\nA,2024,5,9"
    assert codes(read(content)) == ["unused_columns"]
    mapped = read(content, mappings={ANY_SHAPE: {"обороты": "2110"}})
    assert (amounts(mapped, 2110), codes(mapped)) == ({("A", "2024Q4"): [9]}, [])


def test_the_day_of_filing_is_not_the_period():
    reading = read("inn,year,date,1600\nA,2023,31.03.2024,5")
    assert list(amounts(reading, 1600)) == [("A", "2023Q4")]


def test_a_sum_of_money_in_a_title_is_not_the_unit():
    title = "Компании с выручкой свыше 1 млрд руб., тыс. руб.\n"
    assert amounts(read(title + "inn;year;1600\nA;2024;5"), 1600) == {("A", "2024Q4"): [5]}


def test_a_column_of_no_unit_beside_one_in_millions_is_a_question():
    assert refusal("inn;year;Выручка, млн руб.;1600\nA;2024;5;7").option == "unit"


@pytest.mark.parametrize("placeholder", ["n/a", "-", "н/д"])
def test_a_placeholder_is_neither_an_industry_nor_a_company(placeholder):
    rows = f"inn;okved;year;1600\nA;{placeholder};2024;5\n{placeholder};24.10;2024;6"
    assert read(rows).statements.filings[["company", "industry"]].to_numpy().tolist() == [["A", ""]]


def test_blank_results_beside_filled_lines_are_not_zero():
    header = "inn,year,2110,2120,2200,2300,2400,4111,4121,4110,4120,4100\n"
    reading = read(header + "A,2024,100,60,40,40,,90,70,,,")
    assert amounts(reading, 2400)["A", "2024Q4"] == [None]
    assert amounts(reading, 4100)["A", "2024Q4"] != [0]
    assert "total_mismatch" in codes(read(header + "A,2024,100,60,40,40,0,,,,,"))


def test_notes_of_zeros_in_an_interim_filing_were_not_filed():
    reading = read("inn,period,1600,depreciation\nA,2024Q2,5,0\nA,2024Q4,5,3")
    assert list(amounts(reading, "depreciation").values()) == [[None], [3]]
