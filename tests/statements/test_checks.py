"""Comparatives, jumps in units, and flows of single quarters."""

import pytest

from companies.readers.reading import Reading
from companies.statements.quarters import to_year_to_date
from tests.readers.test_tax_xml import FILES, FULL, OURS
from tests.readers.writers import as_tax_xml, as_zip
from tests.support.builders import amounts, codes, filing, rate, read


def test_comparatives_fill_a_year_and_an_opening_balance_only_serves_it():
    results = rate(FILES["5.08"]).loc[OURS]
    assert results.index.tolist() == ["2023Q4", "2024Q4"]
    assert results.loc["2023Q4", "roa"] == pytest.approx(100 / ((800 + 900) / 2))


def test_a_comparative_never_replaces_a_filing_and_a_difference_is_told():
    # Filed for 2023 with a loss of 200. The next year's filing says a profit of 100.
    content = as_zip({"2024": FILES["5.08"], "2023": as_tax_xml("5.08", FULL, ОтчетГод="2023")})
    results = rate(content).loc[OURS]
    assert results.loc["2023Q4", "net_margin"] == pytest.approx(-200 / 1500)
    assert results.loc[["2023Q4", "2024Q4"], "data_doubts"].tolist() == ["restated", ""]
    assert "restated" in codes(read(content))


@pytest.mark.parametrize(("later", "found"), [(2_000_000, True), (0.9, True), (50_000, False)])
def test_a_thousandfold_move_of_assets(later, found):
    rows = [filing("A", "2023", {"1600": 1000}), filing("A", "2024", {"1600": later})]
    assert ("unit_jump" in codes(read(rows))) == found


def test_a_doubt_reaches_the_ratings_that_rest_on_the_filing():
    sound = {"1100": 60, "1200": 40, "1600": 100}
    rows = [filing("A", str(year), sound) for year in (2022, 2023, 2024)]
    rows[0]["1600"] = 120
    assert rate(rows)["data_doubts"].tolist() == ["total_mismatch", "earlier_filing", ""]


def test_single_quarters_add_up_within_a_year_and_a_gap_is_not_guessed():
    quarters = {"2023Q4": 5, "2024Q1": 10, "2024Q2": 20, "2024Q3": 30, "2025Q1": 7, "2025Q3": 9}
    rows = [filing("A", period, {"1600": 100, "2110": flow}) for period, flow in quarters.items()]
    statements, notices = to_year_to_date(read(rows).statements)
    assert amounts(Reading(statements, [], []), 1600, 2110) == {
        ("A", "2024Q1"): [100, 10],
        ("A", "2024Q2"): [100, 30],
        ("A", "2024Q3"): [100, 60],
        ("A", "2025Q1"): [100, 7],
    }
    assert [(n.code, n.period) for n in notices] == [
        ("missing_quarter", "2023Q4"),
        ("missing_quarter", "2025Q3"),
    ]
