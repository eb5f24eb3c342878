"""Tables of many companies as people lay them out."""

import pytest

from companies.readers.tables import stacks
from companies.statements.units import Unit
from tests.readers.test_workbook import workbook
from tests.support.builders import amounts, codes, read, refusal

A, B, A_2023 = ("A", "2024Q4"), ("B", "2024Q4"), ("A", "2023Q4")


def test_a_second_table_is_read_by_its_own_header():
    balance = "Баланс, руб.\nИНН;Год;1600;1210\nA;2024;5000;3000\n\n"
    reading = read(balance + "Результаты\nГод;ИНН;2110;2400\n2024;A;9000;1000\n2024;B;много;1")
    assert amounts(reading, 1600, 1210, 2110, 2400) == {A: [5, 3, 9, 1]}
    assert [(notice.code, notice.place.row) for notice in reading.notices] == [("bad_number", 8)]


def test_a_second_table_is_read_by_its_own_title():
    titles = ("За 2023 год, тыс. руб.", "За 2024 год", "В млн руб.")
    rows = ("A;5", "A;6", "B;7")
    text = "".join(f"{title}\nИНН;1600\n{row}\n\n" for title, row in zip(titles, rows, strict=True))
    assert amounts(read(text), 1600) == {A_2023: [5], A: [6], B: [7000]}


def test_a_header_on_each_page_does_not_cut_a_long_filing_in_two():
    page = "ИНН;Год;Код;Сумма\nA;2024;{}\n"
    reading = read(page.format("1210;3") + page.format("1600;5") + "B;2024;1250;1")
    assert amounts(reading, 1210, 1250, 1600)[A] == [3, 0, 5]


def test_the_limit_of_tables(monkeypatch):
    monkeypatch.setattr(stacks, "MAX_TABLES", 2)
    text = "".join(f"ИНН;Год;{line}\nA;2024;5\n" for line in (1600, 2110, 4100))
    assert refusal(text).notice.code == "too_large"


@pytest.mark.parametrize(
    "text",
    [
        "ИНН;Год;1600;2110\nA;2024;5;3\n\n* Данные в млн руб.",
        "ИНН;Год;1600;2110\n;;млн руб.;руб.\nA;2024;5;3000000",
        "ИНН;Год;Итог;Доход\n;;1600;2110\n;;млн руб.;млн руб.\n1;2;3;4\nA;2024;5;3",
    ],
)
def test_a_unit_under_the_header_or_under_the_table(text):
    reading = read(text)
    assert (amounts(reading, 1600, 2110), codes(reading)) == ({A: [5000, 3000]}, [])


@pytest.mark.parametrize(
    "header",
    [
        ";2023;;2024;\nИНН;Выручка;Запасы;Выручка;Запасы",
        "ИНН;2023;;2024;\n;Выручка;Запасы;Выручка;Запасы\n1;2;3;4;5",
        "ИНН;Выручка 2023;Запасы 2023;Выручка 2024;Запасы 2024\nА;1;2;3;4",
    ],
)
def test_years_over_titles_and_numbers_under_them(header):
    assert amounts(read(header + "\nA;6;7;8;9"), 2110, 1210) == {A_2023: [6, 7], A: [8, 9]}


@pytest.mark.parametrize("label", ["Общий итог", "ИТОГО 2024", "Среднее по отрасли", "A Итог"])
def test_a_summary_is_not_a_company(label):
    reading = read(f"Компания;Год;1600\nООО Итог;2024;2\nA;2024;1\n{label};2024;3")
    assert amounts(reading, 1600) == {A: [1], ("ООО Итог", "2024Q4"): [2]}


@pytest.mark.parametrize(
    "text",
    [
        "ИНН;Год;Месяц;2110\nA;2024;03;5",
        "ИНН;Год;Месяц;2110\nA;2024;март;5",
        "ИНН;Год;Кв.;2110\nA;2024;1;5",
        "За 2024 год\nИНН;Месяцев;2110\nA;3;5",
        "Отчётность за три месяца\nИНН;Год;2110\nA;2024;5",
        "Отчётность за 1 квартал 2024 года\nИНН;Выручка 2024\nA;5",
        "Период: 01.01.2024 - 31.03.2024\nИНН;2110\nA;5",
    ],
)
def test_a_quarter_is_not_a_year(text):
    assert amounts(read(text), 2110) == {("A", "2024Q1"): [5]}


def test_other_years_under_an_interim_title_are_whole_with_a_warning():
    reading = read("За 9 месяцев 2024 года\nИНН;Год;2110\nA;2023;4\nA;2024;5")
    assert amounts(reading, 2110) == {A_2023: [4], ("A", "2024Q3"): [5]}
    assert codes(reading) == ["whole_years"]


def test_a_table_on_its_side_keeps_its_companies_apart():
    reading = read("В млн руб.\nИНН;A;B\nГод;2023;2024\n1600;5;6\nВыручка;7;8")
    assert amounts(reading, 1600, 2110) == {A_2023: [5000, 7000], B: [6000, 8000]}


def test_a_merged_cell_names_the_company_of_each_of_its_rows():
    rows = [[], ["", "ИНН", "Год", 1600], ["", "A", 2023, 5], ["", "", 2024, 6], ["", "", 2022, 7]]
    reading = read(workbook(lambda book: book["data"].merge_cells("B3:B4"), data=rows))
    assert (amounts(reading, 1600), codes(reading)) == ({A_2023: [5], A: [6]}, ["no_company"])


@pytest.mark.parametrize("row", ["A;2024;1210;3;шт.", "A;2024;1210;3;384;1", ";;1210;3;384"])
def test_a_skipped_line_of_a_long_table_does_not_become_a_zero(row):
    reading = read(f"inn;year;line;value;unit\nA;2024;1600;5;384\n{row}\nB;2024;1210;7;384\n")
    assert amounts(reading, 1210) == {B: [7]}
    assert (reading.notices[-1].company, reading.notices[-1].values) == ("A", {"row": 3})


def test_a_money_format_leaves_the_unit_to_be_asked():
    text = "ИНН;Год;1600;1210;1300\nA;2024; 1 234,50 ₽ ; -   ₽ ;-2 000р."
    assert refusal(text).option == "unit"
    assert amounts(read(text, unit=Unit.ONE), 1600, 1210, 1300) == {A: [1.2345, 0, -2]}


def test_an_inn_with_its_kpp():
    reading = read("Контрагент;ИНН/КПП;Год;1600\nА;0100000011/010001001;2024;5")
    assert amounts(reading, 1600) == {("0100000011", "2024Q4"): [5]}
