import re
from dataclasses import replace

from diagnostics.methods.methodology import Methodology
from diagnostics.methods.risk.model import Evidence, GradeRecord
from tests.methods.test_risk import SMALL, TOTALS
from tests.ratings.test_pages import names, words
from tests.support.builders import filing, varied

RECORDS = [(100, 1), (100, 2), (19, 3), (80, 10), (40, 20)]
GRADED = tuple(GradeRecord(grade, *counts) for grade, counts in enumerate(RECORDS, 1))
EVIDENCE = Evidence(339, 339, 36, "2019Q4", "2020Q4", 12, None, GRADED)
OWN = Methodology(risk=replace(SMALL, evidence=EVIDENCE))


def test_the_points_the_grades_rate_and_the_change_in_a_year(world):
    world.adopt(OWN)
    world.upload([filing(period="2023", base=TOTALS, equity=600), filing(base=TOTALS)])
    text = words(world.company_page("A"))
    assert "Risk score 45.5 of 100 4 · High +32.5 in a year" in text
    assert "distress followed 12.5% of the filings in this grade within 12 months" in text
    assert (
        "Equity ratio 0.20 22.5 30.0 Revenue to debt 2.00 15.0 20.0 "
        "Return on assets −2.0% 8.0 20.0 Equity is exhausted no 0.0 30.0 Risk score 45.5 100.0"
    ) in text
    assert "3 · Elevated 20–39.9 3 of 19 4 · High 40–59.9 12.5% 10 of 80" in text
    assert "Risk score over time" in text
    assert "Russian companies" not in text
    assert "Risk score 13.0 of 100" in words(world.company_page("A", period="2023Q4"))


def test_the_points_on_the_page_add_up_to_the_stored_score(world):
    world.upload(varied(5))
    for row in world.listed("rankings/"):
        section = world.company_page(row["company"]).partition('id="risk"')[2].partition("</table>")
        points = re.findall(r"<b>([\d.]+)</b>", section[0])
        assert len(points) == 11
        assert round(sum(map(float, points)), 1) == row["risk_score"]


def test_what_is_missing_is_named_with_its_reason(world):
    world.adopt(OWN)
    bare = {"total_assets": 1000, "equity": 200}
    world.upload([filing(base=TOTALS, revenue="n/a")])
    world.upload([filing("B", base=bare)])
    text = words(world.company_page("A"))
    assert "Revenue to debt points assumed not filed: revenue 12.2 20.0" in text
    assert "whose points are assumed: 1 of 3" in text
    text = words(world.company_page("B"))
    assert "There is no risk score: too few of its factors are known." in text
    assert "of 100" not in text.partition("What followed")[0]
    found = [
        (row["risk_score"], row["risk_grade"], row["risk_missing"], row["risk_reason"])
        for row in world.listed("rankings/")
    ]
    assert found == [
        (42.7, 4, ["revenue_to_debt"], ""),
        (None, None, ["roa", "revenue_to_debt"], "too_few_factors"),
    ]


def test_a_company_without_equity_is_given_no_rate_of_losing_it(world):
    world.upload([filing(base=TOTALS, equity=-50), filing("B", base=TOTALS)])
    gone, solvent = (words(world.company_page(company)) for company in "AB")
    assert "Its equity is already exhausted" in gone
    assert "in this grade" not in gone
    assert re.search(r"in this grade, [\d.]+% had negative equity 24 months later", solvent)


def test_a_factor_leads_to_its_lines(world):
    world.upload([filing(base=TOTALS)])
    text = words(world.company_page("A", "indicators/revenue_to_debt/"))
    assert "Revenue / (Total assets − Equity) = 2.00" in text


def test_ranking_and_filtering_by_the_score(world):
    world.adopt(OWN)
    equities = {"A": 200, "B": 600, "C": -10}
    world.upload([filing(company, base=TOTALS, equity=e) for company, e in equities.items()])
    page = world.page("rankings/", by="risk_score")
    assert names(page) == ["B", "A", "C"]
    assert "4 · High 45.5" in words(page)
    assert "#risk" in page
    assert [row["company"] for row in world.listed("rankings/", risk_grade=5)] == ["C"]
