"""Other programs' words for units, forms, periods and industries."""

import pytest

from companies.statements.industries import clean_industry
from tests.readers.test_workbook import workbook
from tests.readers.writers import as_parquet
from tests.support.builders import amounts, read, refusal


@pytest.mark.parametrize(
    ("unit", "thousands"),
    [
        *((unit, 5) for unit in ("т.руб.", "т. руб.", "k RUB", "RUB k", "thous. RUB", "RUB 000")),
        *((unit, 5000) for unit in ("RUB mm", "M RUB", "mio RUB")),
        ("RUB", 0.005),
    ],
)
def test_a_short_scale_is_not_plain_roubles(unit, thousands):
    for content in (f"inn;year;1600;unit\nA;2024;5;{unit}", f"inn;year;1600, {unit}\nA;2024;5"):
        assert amounts(read(content), 1600) == {("A", "2024Q4"): [thousands]}


@pytest.mark.parametrize("unit", ["тыс. руб. (млн. руб.)", "RUB bln", "трлн руб."])
def test_a_unit_that_is_not_one_of_the_three_is_a_question(unit):
    form = f"ИНН;7\nЕдиница измерения: {unit}\nПоказатель;Код;2024\nЗапасы;1210;5\nБаланс;1600;5"
    assert refusal(form).option == "unit"


def test_different_units_above_the_header_are_a_question():
    assert refusal(";;млн руб.;руб.\ninn;year;1600;2110\nA;2024;5;6").option == "unit"


def test_a_unit_needs_no_comma_before_it():
    reading = read("inn;year;Выручка млн руб.;1600 в руб.\nA;2024;5;7000")
    assert amounts(reading, 2110, 1600) == {("A", "2024Q4"): [5000, 7]}


def test_rosstats_own_headers():
    reading = read("ИНН;Год;Код единицы измерения;16003\nA;2013;383;5000\nB;2013;385;5")
    assert amounts(reading, 1600) == {("A", "2013Q4"): [5], ("B", "2013Q4"): [5000]}


@pytest.mark.parametrize("flag", ["1.0", "ИСТИНА", "да", "Упрощённая"])
def test_a_simplified_filing_with_totals_is_known_by_its_flag(flag):
    reading = read(f"inn;year;simplified;1240;1250;1200\nA;2025;{flag};5;2;7")
    assert amounts(reading, 1230, 1240) == {("A", "2025Q4"): [5, 0]}


def test_a_period_beside_its_year():
    reading = read("inn;Год;Период;1600\nA;2024;год;5\nA;2024;1 пол.;4")
    assert amounts(reading, 1600) == {("A", "2024Q2"): [4], ("A", "2024Q4"): [5]}


@pytest.mark.parametrize(
    ("cell", "code"),
    [
        *((cell, "10.71") for cell in ("1971-10-01", "01.10.1971", "окт.71", "Oct-71")),
        ("2013-10-01", "10.13"),
        ("2024-10-01", "01.10"),
        ("2001-11-01", "01.11"),
    ],
)
def test_an_industry_that_a_spreadsheet_took_for_a_month_and_year(cell, code):
    assert clean_industry(cell) == code


@pytest.mark.parametrize("title", ["Отчётность ООО «Миллион мелочей»", "Адрес: Миллионная ул., 5"])
def test_a_name_or_an_address_is_not_a_unit(title):
    assert amounts(read(f"{title}\ninn;year;1600\nA;2024;5"), 1600) == {("A", "2024Q4"): [5]}


@pytest.mark.parametrize(
    ("name", "rows", "period", "revenue"),
    [
        ("ОФР 2024", [["inn", 2110], ["7", 5]], "2024Q4", 5),
        ("9 месяцев 2024", [["inn", "year", 2110], ["7", 2024, 5]], "2024Q3", 5),
        ("Данные, млн руб.", [["inn", "year", 2110], ["7", 2024, 5]], "2024Q4", 5000),
        ("2023", [["ИНН: 7"], ["Статья", "Сумма"], ["Выручка", 5], ["Запасы", 1]], "2023Q4", 5),
    ],
)
def test_what_a_sheets_name_says(name, rows, period, revenue):
    assert amounts(read(workbook(**{name: rows})), 2110) == {("7", period): [revenue]}


def test_a_long_inn_that_parquet_stores_as_a_float():
    content = as_parquet([["inn", "year", "1600"], [990000002401, 2024, 5], ["", 2024, 6]])
    assert amounts(read(content), 1600) == {("990000002401", "2024Q4"): [5]}
