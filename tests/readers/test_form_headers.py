"""Where a printout's columns stand, and what its heading says."""

import pytest

from tests.readers.test_forms import BALANCE, HEAD, OURS, WHO, YEAR
from tests.support.builders import amounts, codes, read, refusal

LAST_YEAR = (OURS, "2023Q4")
FLOWS = "\nВыручка;2110;90;80\nПрибыль;2400;20;10"


@pytest.mark.parametrize(
    "table",
    [
        "Показатель;2024;2023;Код\nЗапасы;50;40;1210\nИтог;90;80;1600",
        "Показатель;2024;Код;2023\nЗапасы;50;1210;40\nИтог;90;1600;80",
        "На 31.12.2023;На 31.12.2024;код;Показатель\n40;50;1210;Запасы\n80;90;1600;Итог",
        "2024;2023;Показатель\n50;40;Запасы\n90;80;Всего активов",
        "Показатель;Код;На 31 декабря;\n;;2024 г.;2023 г.\nЗапасы;1210;50;40\nИтог;1600;90;80",
        "Показатель;Код;Сумма;\n;;2024;2023\nЗапасы;1210;50;40\nИтог;1600;90;80",
    ],
)
def test_columns_in_any_order_and_headers_of_two_rows(table):
    reading = read(HEAD + table)
    assert amounts(reading, 1210, 1600) == {LAST_YEAR: [40, 80], YEAR: [50, 90]}
    assert not {"unused_columns", "unused_lines"} & set(codes(reading))


@pytest.mark.parametrize(
    "header",
    [
        "Показатель;Код;2024;\n;;%;тыс. руб.",
        "Показатель;Код;На 31.12.2024;\n;;План;Факт",
        "Показатель;Код;2024, %;2024",
    ],
)
def test_a_share_or_a_plan_is_not_the_amount(header):
    reading = read(f"{HEAD}{header}\nЗапасы;1210;25;50\nБаланс;1600;100;200")
    assert (amounts(reading, 1210), codes(reading)) == ({YEAR: [50]}, ["unused_columns"])


@pytest.mark.parametrize(
    "table",
    [
        "Актив;Код;2024;Пассив;Код;2024\nЗапасы;1210;50;Капитал;1300;30\n;;;Долги;1520;20",
        "Актив;2024;Пассив;2024\nЗапасы;50;Капитал;30\n;;Кредиторская задолженность;20",
    ],
)
def test_the_two_sides_of_a_balance_abreast(table):
    profit = "\nВ млн руб.\nПоказатель;Код;2024\nВыручка;2110;9\nПрибыль;2400;2"
    reading = read(HEAD + table + profit)
    assert amounts(reading, 1210, 1300, 1520, 2110) == {YEAR: [50, 30, 20, 9000]}


@pytest.mark.parametrize(
    "header",
    [
        "Показатель;Код;За 9 месяцев;\n;;2024 г.;2023 г.",
        ";;9 месяцев;\nПоказатель;Код;2024;2023",
        "Отчёт за 9 месяцев\nПоказатель;Код;2024;2023",
        "за девять месяцев, закончившихся 30 сентября 2024 года\nПоказатель;Код;2024;2023",
        "Отчёт за период с 1 января по 30 сентября 2024 г.\nПоказатель;Код;2024;2023",
        "за;Январь - Сентябрь;20;24;г.\nПоказатель;Код;За отчетный период;За предыдущий период",
    ],
)
def test_spellings_of_nine_months(header):
    reading = read(HEAD + header + FLOWS)
    assert amounts(reading, 2110) == {(OURS, "2023Q3"): [80], (OURS, "2024Q3"): [90]}


def test_eleven_months_are_not_a_year():
    form = HEAD + "Отчёт за январь - ноябрь 2024 г.\nПоказатель;Код;2024;2023" + FLOWS
    assert refusal(form).option == "period"


def test_a_unit_and_its_code_that_disagree_are_a_question():
    assert refusal(WHO + "Единица измерения: руб.;по ОКЕИ;384\n" + BALANCE).option == "unit"


@pytest.mark.parametrize(
    "who",
    [
        f"ИНН - {OURS}\nОКВЭД-2;24.10",
        f"ИНН;{OURS}\nОсновной вид деятельности (ОКВЭД);24.10",
        f"ИНН;Организация;ОКВЭД\n{OURS};Пример;24.10",
    ],
)
def test_spellings_of_the_facts(who):
    filings = read(f"{who}\n{BALANCE}").statements.filings
    assert filings[["company", "industry"]].to_numpy().tolist() == [[OURS, "24.10"]]


SIMPLIFIED = [
    ("Денежные средства и денежные эквиваленты", "1250", "10"),
    ("Финансовые и другие оборотные активы4", "1240", "70"),
    ("БАЛАНС", "1600", "80"),
    ("Капитал и резервы5", "1370", "30"),
    ("Кредиторская задолженность", "1520", "50"),
    ("БАЛАНС", "1700", "80"),
]


@pytest.mark.parametrize("step", [1, 2], ids=["codes", "titles alone"])
def test_a_simplified_printout_of_2025_without_its_empty_lines(step):
    rows = [("Показатель", "Код", "На 31 декабря 2025 г."), *SIMPLIFIED]
    reading = read(HEAD + "\n".join(";".join(row[::step]) for row in rows))
    assert amounts(reading, 1230, 1240, 1100, 1200, 1300, 1370, 1500) == {
        (OURS, "2025Q4"): [70, 0, 0, 80, 30, None, 50]
    }


@pytest.mark.parametrize(("cells", "last_year"), [("30;20", -20), ("(30);20", 20)])
def test_a_loss_that_only_its_title_signs(cells, last_year):
    reading = read(f"{HEAD}Показатель;Код;2024;2023\nВыручка;2110;5;4\nЧистый убыток;2400;{cells}")
    assert amounts(reading, 2400) == {LAST_YEAR: [last_year], YEAR: [-30]}


def test_an_unknown_first_row_is_listed():
    reading = read(HEAD + "Показатель;Код;2024;2023\nОбороты;;70;60" + FLOWS)
    assert "Обороты" in reading.notices[0].message()
