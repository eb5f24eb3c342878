import pytest

from companies.statements.periods import parse_period, period_code

SPELLINGS = {
    "2024Q4": [
        *("2024", "2024.0", "2024 г.", "за 2024 год", "FY2024", "31.12.2024", "31.12.24"),
        *("12/31/2024", "2024-12-31", "2024-12-31 00:00:00", "31 Dec 2024", "December 31, 2024"),
        *("45657", "20241231", "12 месяцев 2024", "IV квартал 2024 года"),
    ],
    "2024Q3": [
        *("2024Q3", "2024-q3", "Q3 2024", "3Q24", "3 кв. 2024", "3-й квартал 2024", "30.09.2024"),
        *("9 месяцев 2024", "за январь - сентябрь 2024 г.", "на 30 сентября 2024 г.", "2024-09"),
    ],
    "2024Q2": ["1 полугодие 2024", "H1 2024", "6M 2024", "II кв 2024"],
    "2024Q1": ["1 кв. 2024", "31.03.2024", "3 месяца 2024"],
}


@pytest.mark.parametrize(("code", "text"), [(c, t) for c, ts in SPELLINGS.items() for t in ts])
def test_spellings(code, text):
    assert period_code(parse_period(text)) == code


@pytest.mark.parametrize(
    "text",
    ["", "Q3", "2024Q5", "15.11.2024", "30.12.2024", "01.01.2025", "1850", "24", "2024.3", "soon"],
)
def test_what_names_no_single_period_is_not_guessed(text):
    assert parse_period(text) is None
