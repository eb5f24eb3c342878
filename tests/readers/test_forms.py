"""Printouts as accounting programs and people lay them out."""

import unicodedata

import pytest

from companies.statements.units import Unit
from tests.readers.writers import as_xlsx
from tests.support.builders import amounts, codes, read, refusal

OURS = "0100000011"
YEAR = (OURS, "2024Q4")
WHO = f"Организация;ООО «Пример»\nИНН;{OURS}\n"
HEAD = WHO + "Единица измерения: тыс. руб.\n"
BALANCE = "Показатель;Код;На 31 декабря 2024 г.\nЗапасы;1210;5\nБаланс;1600;5\n"
PROFIT = "Показатель;Код;За 2024 г.\nВыручка;2110;9000\nПрибыль;2400;2000\n"


@pytest.mark.parametrize(
    "table",
    [
        "Наименование;Код;2024\nЗапасы;1210;5\nБаланс;1600;7",
        "Код;Показатель;2024\n1210;Запасы;5\n1600;Баланс;7",
        "Код строки;Наименование;2024\n1210;Запасы;5\n1600;Баланс;7",
        "Строка;Код;Пояснения;2024\nЗапасы;1210;4.1;5²\nБаланс;1600;;7",
    ],
)
def test_the_columns_of_titles_and_codes_in_any_order(table):
    reading = read(HEAD + table)
    assert amounts(reading, 1210, 1600) == {YEAR: [5, 7]}
    assert "unused_columns" not in codes(reading)


def test_the_titles_in_a_long_table_are_not_the_companys_name():
    reading = read("ИНН;Год;Код;Наименование;Сумма\nA;2024;1210;Запасы;5\nA;2024;2110;Выручка;9")
    assert reading.statements.filings["name"].tolist() == [""]


@pytest.mark.parametrize(
    "form",
    [
        HEAD + BALANCE + "Единица измерения: руб.\n" + PROFIT,
        WHO + "Баланс, тыс. руб.\n" + BALANCE + "Финансовые результаты, руб.\n" + PROFIT,
        HEAD + BALANCE + PROFIT.replace("2024 г.", "2024 г., руб."),
        WHO + "Показатель;2024\nЗапасы, тыс. руб.;5\nВыручка, руб.;9000",
        WHO + "Показатель;Код;Ед. изм.;2024\nЗапасы;1210;384;5\nВыручка;2110;руб.;9000",
        WHO + "Показатель;2024\nЗапасы;5000\nВыручка;9000\n\n* Суммы указаны в рублях",
    ],
)
def test_each_table_row_and_column_may_have_its_own_unit(form):
    assert amounts(read(form), 1210, 2110) == {YEAR: [5, 9]}
    assert amounts(read(form, unit=Unit.THOUSAND), 2110) == {YEAR: [9000]}


def test_roubles_per_share_are_not_the_next_tables_unit():
    reading = read(HEAD + PROFIT + "Базовая прибыль на акцию, руб.;2900;\n" + BALANCE)
    assert amounts(reading, 1600) == {YEAR: [5]}


def test_a_unit_above_the_next_companys_name_is_that_companys():
    reading = read(HEAD + BALANCE + "Единица измерения: млн руб.\nИНН;9900000024\n" + BALANCE)
    assert amounts(reading, 1600) == {YEAR: [5], ("9900000024", "2024Q4"): [5000]}


def test_a_debtor_in_a_row_of_detail_is_not_another_company():
    table = "Показатель;Код;2024\nДолги;1230;5\nООО «Должник»;;5\nДеньги;1250;3\nБаланс;1600;8"
    assert amounts(read(HEAD + table), 1230, 1250) == {YEAR: [5, 3]}


def test_the_auditor_is_not_another_company():
    auditor = "Наименование аудиторской организации\nООО «Проверка»\nИНН;9900000024\n"
    assert amounts(read(HEAD + PROFIT + auditor + BALANCE), 1600, 2110) == {YEAR: [5, 9000]}


@pytest.mark.parametrize(
    "who",
    [
        f"ООО «Пример»\nИНН/КПП: {OURS}/010001001",
        f"ООО «Пример»\nИНН {OURS} КПП 010001001",
        f"Организация: ООО «Пример», ИНН {OURS}",
        f"ООО «Пример»\nИНН;{';'.join(OURS)};-;-;Стр.;0;0;1",
    ],
)
def test_spellings_of_the_inn(who):
    filings = read(f"{who}\n{BALANCE}").statements.filings
    assert filings[["company", "name"]].to_numpy().tolist() == [[OURS, "ООО «Пример»"]]


@pytest.mark.parametrize(
    "columns", ["На 01.01.2024;На 1 января 2025 г.", "На начало 2024 года;На конец 2024 года"]
)
def test_a_balance_at_the_start_of_a_year_closes_the_last(columns):
    reading = read(f"{HEAD}Показатель;Код;{columns}\nЗапасы;1210;4;5\nБаланс;1600;4;5")
    assert amounts(reading, 1600) == {(OURS, "2023Q4"): [4], YEAR: [5]}


@pytest.mark.parametrize(
    "header",
    [
        "Отчёт за 9 месяцев 2024 г.\nПоказатель;Код;2024 г.;2023 г.",
        "Показатель;Код;2024;2023\n;;9 месяцев;9 месяцев",
    ],
)
def test_nine_months_are_not_a_year(header):
    reading = read(f"{HEAD}{header}\nВыручка;2110;5;4\nПрибыль;2400;2;1")
    assert amounts(reading, 2110) == {(OURS, "2023Q3"): [4], (OURS, "2024Q3"): [5]}


def test_quarters_under_their_year_are_each_a_filing():
    reading = read(HEAD + "Показатель;Код;2024;\n;;1 кв.;2 кв.\nВыручка;2110;5;6\nИтог;2400;1;2")
    assert amounts(reading, 2110) == {(OURS, "2024Q1"): [5], (OURS, "2024Q2"): [6]}
    assert not reading.statements.filings["comparative_of"].any()


def test_a_column_that_is_not_read_is_named():
    lines = "\nЗапасы;1210;5;4\nБаланс;1600;5;4"
    monthly = refusal(HEAD + "Показатель;Код;На 30 ноября 2024 г.;На 31 декабря 2023 г." + lines)
    assert "30 ноября" in str(monthly)
    assert codes(read(HEAD + "Показатель;Код;2024;План" + lines)) == ["unused_columns"]


def test_a_form_without_codes_tells_lines_apart_by_their_section():
    rows = [
        "Наименование показателя;На 31 декабря 2024 г.",
        *("I. ВНЕОБОРОТНЫЕ АКТИВЫ", "Финансовые вложения;5", "Итого по разделу I;5"),
        *("II. ОБОРОТНЫЕ АКТИВЫ", "Финансовые вложения;4", "Итого по разделу II;4", "БАЛАНС;9"),
        *("IV. ДОЛГОСРОЧНЫЕ ОБЯЗАТЕЛЬСТВА", "Заемные средства;6", "Итого по разделу IV;6"),
        *("Краткосрочные обязательства", "Заемные средства;3", "Итого по разделу V;3", "БАЛАНС;9"),
    ]
    reading = read(HEAD + "\n".join(rows))
    assert amounts(reading, 1170, 1240, 1410, 1510, 1700) == {YEAR: [5, 4, 6, 3, 9]}


def test_letters_written_in_two_parts_as_on_a_mac():
    form = f"Организация;ООО «Май»\nВид экономической деятельности по ОКВЭД 2;24.10\n{BALANCE}"
    rows = [line.split(";") for line in unicodedata.normalize("NFD", form).splitlines()]
    filings = read(as_xlsx(rows)).statements.filings
    assert filings[["company", "industry"]].to_numpy().tolist() == [["ООО «Май»", "24.10"]]
