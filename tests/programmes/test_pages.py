import csv
import io

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from lxml import html
from openpyxl import load_workbook

from tests.programmes.conftest import FIVE, Api
from tests.support.builders import filing

HOSTILE = ["=1+1", "<script>alert(1)</script>", '#import "x"']


def form_of(page):
    """What a browser would send for the form as it stands."""
    form = html.fromstring(page).xpath("//form[contains(@class, 'terms')]")[0]
    sent = {}
    for name, value in form.form_values():
        sent.setdefault(name, []).append(value)
    return sent


def words(page):
    return " ".join(html.fromstring(page).text_content().split())


@pytest.mark.parametrize("language", ["en", "ru"])
def test_the_form_keeps_all_that_it_was_given(world, programme, language):
    rules = [
        {"indicator": "line_1600", "comparison": "<=", "value": 1234567.5},
        {"indicator": "roa", "comparison": ">", "value": -0.00001},
        {"indicator": "risk_grade", "comparison": "in", "value": ["1", "2"]},
    ]
    criteria = [
        {"indicator": "roa", "weight": 0.125, "lower_is_better": True},
        {"indicator": "risk_score", "weight": 2},
    ]
    programme = Api(
        world,
        **{"eligibility": rules, "criteria": criteria, "industries": ["10.5", "24", "41"]},
        **{"regions": ["74"], "tags": ["gone"], "quotas": {"*": 1500.5, "41": 2000}},
        **{"places": None, "budget": 1e9 + 0.5, "applications": [{"company": "A", "requested": 5}]},
        **{"scaling": "industry", "tie_break": "lot", "seed": 12345, "monitored_only": True},
    )
    before, path = programme.call("get"), programme.path + "edit/"
    saved = world.post(path, form_of(world.page(path, language=language)), language=language)
    assert "errorlist" not in saved
    assert programme.call("get") == before
    assert list(programme.rows("excluded/")) == ["A"]


def test_a_budget_with_an_uploaded_list(world, programme):
    sent = form_of(world.page("programmes/new/"))
    sent |= {"name": "Loans", "criteria-0-subject": "current_ratio", "criteria-0-number": "1"}
    sent |= {"budget": "1,000,000"}
    assert "needs a list" in world.post("programmes/new/", sent)
    bad = SimpleUploadedFile("list.csv", b"inn,amount\nE,many")
    assert "Row 2: “many” is not an amount" in world.post(
        "programmes/new/", sent | {"applications": bad}
    )
    good = SimpleUploadedFile("list.csv", b"inn,amount\nE,600000\nC,300000.50\nA,200000")
    page = words(world.post("programmes/new/", sent | {"applications": good}))
    assert "Selected companies2900,000.50 ₽" in page


def test_mistakes_are_marked_and_nothing_typed_is_lost(world, programme):
    sent = form_of(world.page("programmes/new/", template="strongest"))
    page = world.post("programmes/new/", sent | {"name": "Mine", "rules-0-number": ""})
    assert "Enter a number." in page and form_of(page)["name"] == ["Mine"]
    assert "either a number of places or a budget" in world.post("programmes/new/", sent)
    twice = {"places": "3", "criteria-1-subject": "roa"}
    assert "“roa” is given twice" in world.post("programmes/new/", sent | twice)
    assert "Nothing is saved" in world.post("programmes/new/", {})
    assert len(world.listed("programmes/")) == 1


def test_a_company_is_told_why(world, programme):
    criteria = [
        {"indicator": k, "weight": 1} for k in ("current_ratio", "free_cash_flow_to_assets")
    ]
    rule = {"indicator": "equity_ratio", "comparison": ">=", "value": 0.10001}
    programme = Api(world, criteria=criteria, eligibility=[rule])
    assert "Equity ratio ≥ 0.10001 (it has: 0.10000)" in words(
        world.page(programme.path + programme.of("E"))
    )
    page = words(world.page(programme.path + programme.of("A")))
    # A is the worst on one criterion and unknown on the other: √(1/2 + 1). C has √(1/18 + 1).
    assert "Below the line: rank 4 of 4, with −22.47 points" in page
    assert "19.73 points short of the cut-off of −2.74" in page
    assert "no cash-flow statement" in page
    assert "is unknown, and counts against them: 4" in world.page(programme.path)


def test_an_override_from_the_page(world, programme):
    path = programme.path + programme.of("A")
    assert "This field is required" in world.post(path + "override/", {"selected": "yes"})
    world.post(path + "override/", {"selected": "yes", "reason": "Flooded in May"})
    assert "Flooded in May" in world.page(programme.path, "viewer", show="overridden")
    world.post(path + "withdraw/", {})
    assert programme.order(show="selected") == "ED"


def test_collinear_criteria_are_warned_of(world, programme):
    criteria = [{"indicator": key, "weight": 1} for key in ("current_ratio", "current_assets")]
    assert "go together (r = 1.00)" in world.page(Api(world, criteria=criteria).path)


def test_exports_follow_the_filters_and_keep_text_as_text(world):
    rows = [row | {"name": name} for row, name in zip(FIVE[2:], HOSTILE, strict=True)]
    world.upload([*rows, FIVE[0] | {"company": "0274051582"}, filing("OLD", "2023")])
    programme = Api(world, name=HOSTILE[1], places=3)
    programme.override("C", True, HOSTILE[1])
    programme.call("post", "freeze/", {})
    world.upload([rows[1] | {"current_assets": 1}])

    def export(path, kind, **query):
        return world.client().get(world.url(path), query | {"export": kind}).content

    sheet = load_workbook(io.BytesIO(export(programme.path, "xlsx"))).active
    assert [(r[0].value, r[1].value, r[2].value, r[7].value) for r in sheet][1:] == [
        *[(1, "E", HOSTILE[2], 100), (2, "D", HOSTILE[1], 75)],
        *[(3, "C", "=1+1", 50), (4, "0274051582", None, 0)],
    ]
    assert sheet["C4"].data_type == "s"
    paths = [
        programme.path + tab for tab in ("", "excluded/", "rules/", "changes/", programme.of("D"))
    ]
    counts = {}
    for path in ("programmes/", *paths):
        assert HOSTILE[1] not in world.page(path)
        assert HOSTILE[1] not in world.page(path, language="ru")
        text = export(path, "csv", show="not_selected").decode("utf-8-sig")
        counts[path] = len(list(csv.DictReader(io.StringIO(text))))
    assert list(counts.values()) == [1, 1, 1, 1, 2, 1]
