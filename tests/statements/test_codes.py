import pytest

from companies.statements.identifiers import clean_identifier
from companies.statements.industries import clean_industry, division_name


@pytest.mark.parametrize(
    ("written", "meant"),
    [
        ("100000011", "0100000011"),
        ("100000011.0", "0100000011"),
        ("9 900 000 024", "9900000024"),
        ("100000012", "100000012"),  # With a zero in front, its check digit would be wrong.
        ("007", "007"),
        (" Plant  No 1 ", "Plant No 1"),
    ],
)
def test_identifiers(written, meant):
    assert clean_identifier(written) == meant


@pytest.mark.parametrize(
    ("written", "meant"),
    [
        ("24.10", "24.10"),
        ("1.11", "01.11"),
        ("24,10", "24.10"),
        ("2410", "24.10"),
        ("24.10.1 Производство чугуна", "24.10.1"),
        ("2026-10-24", "24.10"),
        ("24.окт", "24.10"),
        ("Steel", "Steel"),
        ("—", ""),
    ],
)
def test_industry_codes(written, meant):
    assert clean_industry(written) == meant


def test_the_editions_give_one_number_to_different_industries():
    assert division_name(1, "27.10", "en") == "Metallurgy"
    assert division_name(2, "27.10", "en") == "Electrical equipment"
    assert division_name(2, "24", "ru") == "Металлургическое производство"
