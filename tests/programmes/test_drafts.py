from dataclasses import replace

import pytest

from companies.filings.importing.undoing import undo
from diagnostics.methods.indicators.catalogue import OwnIndicator
from diagnostics.methods.methodology import Methodology
from tests.programmes.conftest import FIVE, TERMS, Api
from tests.support.builders import TROUBLED, filing, varied
from tests.support.world import run_jobs

CHELYABINSK, UFA, MOSCOW = "7414003633", "0274051582", "9701000002"


def criterion(key, weight=1, **more):
    return {"indicator": key, "weight": weight} | more


def rule(key, comparison, value):
    return {"indicator": key, "comparison": comparison, "value": value}


def test_the_ranking_explains_itself(programme):
    rows = programme.rows()
    assert [(c, row["rank"], row["score"], row["selected"]) for c, row in rows.items()] == [
        *[("E", 1, 100, True), ("D", 2, 75, True)],
        *[("C", 3, 50, False), ("B", 4, 25, False), ("A", 5, 0, False)],
    ]
    assert (rows["B"]["cut_off"], rows["B"]["gap"]) == (75, -50)
    assert rows["B"]["criteria"] == [
        {"indicator": "current_ratio", "share": 1, "value": 2, "worst": 1, "best": 5}
        | {"scaled": 0.25, "lost": 75, "at_cut_off": 4}
    ]
    assert programme.call("get", programme.of("B")) == rows["B"]
    assert programme.order(show="selected") == "ED"
    assert programme.order(company="C") == "C"


def test_a_criterion_has_its_usual_direction_unless_it_is_told(world, programme):
    assert Api(world, criteria=[criterion("debt_to_equity")]).order() == "ABCDE"
    assert (
        Api(world, criteria=[criterion("current_ratio", lower_is_better=True)]).order() == "ABCDE"
    )
    assert Api(world, criteria=[criterion("line_1200")]).order() == "EDCBA"


def test_a_draft_follows_imports_undoing_and_its_own_rules(world, programme):
    assert programme.order() == "EDCBA"
    upload = world.upload([FIVE[0] | {"current_assets": 450}])
    assert programme.order() == "EADCB"
    with world.scope():
        undo(upload, "tests")
    run_jobs()
    assert programme.order() == "EDCBA"
    changed = programme.call("patch", data={"places": 3})
    assert (changed["name"], changed["criteria"][0]["indicator"]) == ("Grants", "current_ratio")
    assert programme.order(show="selected") == "EDC"


def test_a_draft_may_come_before_the_data(world):
    programme = Api(world)
    assert programme.order() == ""
    assert "No candidate has filed" in programme.call("post", "freeze/", {}, 409)["detail"]
    assert "No candidate is eligible" in world.page(programme.path)
    world.upload(FIVE)
    assert programme.order() == "EDCBA"


def test_rules_on_items_indicators_and_statuses(world):
    small, loss = {"revenue": 900}, {"net_profit": -1}
    world.upload(
        [
            filing("OK"),
            filing("SMALL", **small),
            filing("LOSS", **loss),
            filing("BAD", base=TROUBLED),
            filing("OLD", "2023"),
        ]
    )
    rules = [
        rule("revenue", ">=", 1000),
        rule("roa", ">", 0),
        rule("crisis_status", "in", ["normal"]),
    ]
    programme = Api(world, eligibility=rules)
    assert programme.order() == "OK"
    excluded = programme.rows("excluded/")
    failed = {
        c: [(r["indicator"], r["value"]) for r in row["failed_rules"]]
        for c, row in excluded.items()
    }
    assert failed == {
        "BAD": [("roa", -0.08), ("crisis_status", "pre_crisis")],
        "LOSS": [("roa", -0.001)],
        "OLD": [],
        "SMALL": [("revenue", 900)],
    }
    assert excluded["OLD"]["bars"] == ["no_filing"]
    assert list(programme.rows("excluded/", reason="2")) == ["BAD", "LOSS"]


def test_a_peers_earlier_filing_does_not_stand_in(world, programme):
    world.upload(
        [FIVE[4] | {"company": "P", "period": "2023"}, FIVE[0] | {"company": "Q"}], monitored=False
    )
    assert programme.order() == "EDCBAQ"
    assert programme.rows("excluded/")["P"]["bars"] == ["no_filing"]
    assert Api(world, monitored_only=True).order() == "EDCBA"


def test_candidates_by_industry_region_and_tag(world):
    trades = {CHELYABINSK: "24.10", UFA: "24.45", MOSCOW: "10.51", "X": "24.10"}
    world.upload([filing(company, industry=code) for company, code in trades.items()])

    def chosen(**terms):
        return set(Api(world, **terms).rows())

    assert chosen(industries=["24"]) == {CHELYABINSK, UFA, "X"}
    assert chosen(industries=["24.4", "10"]) == {UFA, MOSCOW}
    assert chosen(regions=["2", "Москва"]) == {UFA, MOSCOW}
    tagged, placed = Api(world, tags=["Export"]), Api(world, regions=["74"])
    assert (set(tagged.rows()), set(placed.rows())) == (set(), {CHELYABINSK})
    changes = {"tags": ["export"], "region": "Chelyabinsk Oblast"}
    assert world.call("patch", f"companies/{world.company('X').pk}/", changes)["region"] == "74"
    assert (set(tagged.rows()), set(placed.rows())) == ({"X"}, {CHELYABINSK, "X"})
    assert [row["company"] for row in world.listed("companies/", region="02")] == [UFA]


def test_every_applicant_on_a_list_gets_an_answer(world, programme):
    world.upload([FIVE[4] | {"company": "F", "industry": "10.51"}])
    requests = {"A": 10, "C": 50, "D": 60, "E": None, "F": 5, "NOBODY": 5}
    listed = [{"company": company, "requested": amount} for company, amount in requests.items()]
    programme = Api(world, places=None, budget=115, applications=listed, industries=["24"])
    assert (programme.order(), programme.order(show="selected")) == ("DCA", "DC")
    assert {c: row["bars"] for c, row in programme.rows("excluded/").items()} == {
        "E": ["no_request"],
        "F": ["other_industry"],
        "NOBODY": ["unknown_company"],
    }
    totals = programme.call("get", "result/")
    assert [totals[k] for k in ("candidates", "eligible", "selected", "granted")] == [6, 3, 2, 110]


def test_an_override_needs_a_reason_and_shows_in_the_result(programme):
    assert "reason" in programme.override("A", True, "  ", 400)
    programme.override("A", True, "The town's only employer")
    rows = programme.rows()
    assert [rows[c]["outcome"] for c in "EDA"] == ["selected", "displaced", "selected_by_override"]
    assert rows["A"]["override"]["reason"] == "The town's only employer"
    programme.override("B", True)
    assert "would take more" in str(programme.override("C", True, status=400))
    programme.call("patch", data={"places": 1})
    assert "overrides do not fit" in programme.call("post", "freeze/", {}, 409)["detail"]
    for company in "AB":
        programme.call("delete", programme.of(company) + "override/", status=204)
    assert programme.order(show="selected") == "E"


def test_an_own_indicator_can_rank_and_its_removal_stops_the_freeze(world, programme):
    world.adopt(
        Methodology(indicators=(OwnIndicator("spare", "Spare", "equity - current_assets"),))
    )
    programme = Api(world, criteria=[criterion("spare")])
    assert programme.order() == "ABCDE"
    world.adopt(replace(world.methodology(), indicators=()))
    assert "no longer has “spare”" in programme.call("post", "freeze/", {}, 409)["detail"]
    assert 'value="spare" selected' in world.page(programme.path + "edit/")


@pytest.mark.parametrize("template", ["strongest", "short_of_liquidity"])
def test_a_template_gives_the_rules(world, template):
    tight = {"cash": 5, "short_term_investments": 0, "receivables": 200, "inventories": 295}
    world.upload(
        [
            filing("RICH"),
            filing("TIGHT", **tight),
            filing("BROKE", base=TROUBLED, operating_profit=-5),
            *varied(2, "2023"),
        ]
    )
    terms = {"name": "T", "period": "2024", "places": 1, "template": template}
    made = world.call("post", "programmes/", terms, 201)
    ranked = [row["company"] for row in world.listed(f"programmes/{made['id']}/ranking/")]
    assert ranked == (["RICH", "TIGHT"] if template == "strongest" else ["TIGHT"])


@pytest.mark.parametrize(
    ("changes", "part", "words"),
    [
        ({"period": "soon"}, "period", "a year or a quarter"),
        ({"criteria": []}, "criteria", "at least one"),
        ({"criteria": [criterion("luck")]}, "criteria", "no indicator, item or status “luck”"),
        ({"criteria": [criterion("roa", 0)]}, "criteria", "a thousandth"),
        ({"criteria": [criterion("roa", -1)]}, "criteria", "greater than"),
        ({"criteria": [criterion("roa", "nan")]}, "criteria", "number"),
        ({"criteria": [criterion("revenue"), criterion("line_2110")]}, "criteria", "twice"),
        ({"criteria": [criterion("crisis_status")]}, "criteria", "is a status"),
        ({"criteria": [criterion("roa", direction="down")]}, "criteria", "no such field"),
        ({"eligibility": [rule("crisis_status", "in", ["fine"])]}, "eligibility", "pre_crisis"),
        ({"eligibility": [rule("roa", "in", ["1"])]}, "eligibility", "one number"),
        ({"eligibility": [rule("roa", ">", "inf")]}, "eligibility", "number"),
        ({"places": None}, "places", "either"),
        ({"budget": 5}, "places", "either"),
        ({"places": 0}, "places", "greater than"),
        ({"places": None, "budget": 5}, "applications", "needs a list"),
        ({"applications": [{"company": "A"}, {"company": "A"}]}, "applications", "twice"),
        ({"quotas": {"24": 1.5}}, "quotas", "whole number"),
        ({"quotas": {"24.10": 1}}, "quotas", "a division"),
        ({"tie_break": "smaller_request"}, "tie_break", "with a budget"),
        ({"rules": []}, "rules", "no such field"),
    ],
)
def test_a_mistake_is_named(world, changes, part, words):
    assert words in str(world.call("post", "programmes/", TERMS | changes, 400)[part])
    assert world.listed("programmes/") == []


def test_quotas_never_change_their_unit_or_miss_their_industry_unseen(world, programme):
    programme.call("patch", data={"quotas": {"99": 2}})
    assert "quota for “99” does nothing" in programme.call("get", "result/")["warnings"][0]
    budget = {"places": None, "budget": 50, "applications": [{"company": "A", "requested": 5}]}
    assert "State them again" in programme.call("patch", data=budget, status=400)["quotas"][0]
    assert programme.call("patch", data=budget | {"quotas": {}})["budget"] == 50
