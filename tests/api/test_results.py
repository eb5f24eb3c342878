import pytest
from django.db.models import F
from pytest import approx

from companies.mail.models import Letter
from diagnostics.ratings.models import PeerGroup
from tests.support.builders import TROUBLED, filing, varied


@pytest.fixture
def firm(world):
    """The path of a company that fell ill in 2024, among six peers."""
    world.upload([filing("A", "2023"), filing("A", "2024", TROUBLED), filing("B", "2024")])
    world.upload(varied(5), monitored=False)
    return f"companies/{world.company('A').pk}/"


def by_key(rows):
    return {row["key"]: row for row in rows}


def test_a_diagnosis_gives_the_verdict_with_its_evidence(world, firm):
    found = world.call("get", f"{firm}diagnosis/")
    assert (found["period"], found["verdict"]["status"]) == ("2024Q4", "pre_crisis")
    check = by_key(found["checks"])["equity_ratio"]
    assert (check["value"], check["threshold"], check["outcome"]) == (0.2, 0.5, "failed")
    assert by_key(found["indicators"])["equity_ratio"]["year_ago"] == 0.6
    assert sum(f["points"] for f in found["risk"]["factors"]) == approx(found["risk"]["score"])
    assert [(e["first"], e["recovery"], e["ongoing"]) for e in found["episodes"]] == [
        ("2024Q4", None, True)
    ]
    assert [found["results"]] == world.listed("rankings/", company="A", period="2024")
    assert world.call("get", f"{firm}diagnosis/?period=2023")["verdict"]["status"] == "normal"


def test_a_value_that_is_unknown_has_its_reason(world):
    world.upload([filing("A", base={"total_assets": 100, "equity": 60})])
    found = world.call("get", f"companies/{world.company('A').pk}/diagnosis/")
    unknown = [row for row in found["indicators"] + found["checks"] if row["value"] is None]
    assert by_key(unknown).keys() >= {"roe", "free_cash_flow_to_assets"}
    assert all(row["reason"] for row in unknown)


def test_a_confined_member_learns_nothing_of_a_sibling(world, firm):
    client = world.client(world.confine("viewer", "A"))

    def get(path):
        return client.get(world.api_url(path))

    position = get(f"{firm}diagnosis/").json()["position"]
    assert {(row["best"], row["share_of_best"]) for row in position} == {(None, None)}
    assert any(row["best"] for row in world.call("get", f"{firm}diagnosis/")["position"])
    assert get("comparison/?company=A&company=B").status_code == 400
    for path in ("portfolio/", "filings/", "alerts/unread/"):
        assert {row["company"] for row in get(path).json()["results"]} == {"A"}
    origins = {(r["import_id"], r["file"], r["row"]) for r in get("filings/").json()["results"]}
    assert origins == {(None, "", 0)}
    assert all(row["import_id"] and row["row"] for row in world.listed("filings/"))


def test_an_indicator_is_traced_to_its_lines(world, firm):
    working = world.call("get", f"{firm}indicators/equity_ratio/")
    assert {s["line"]: s["value"] for s in working["steps"]} == {"1300": 200, "1600": 1000}
    assert working["history"] == {"2023Q4": 0.6, "2024Q4": 0.2}
    world.call("get", f"{firm}indicators/nothing/", status=404)


def test_the_way_out_leads_out(world, firm):
    found = world.call("get", f"{firm}way-out/")
    assert len(found["failed_checks"]) == 4
    outcome = world.call("get", f"{firm}what-if/?{found['way_out']['query']}")
    assert outcome["crisis_status"] == "normal"
    assert world.call("get", f"{firm}way-out/?period=2023")["way_out"] is None


def test_companies_are_compared(world, firm):
    found = world.call("get", "comparison/?company=A&company=B&by=equity_ratio")
    assert {row["company"]: row["measures"] for row in found} == {
        "A": {"equity_ratio": {"2023Q4": 0.6, "2024Q4": 0.2}},
        "B": {"equity_ratio": {"2024Q4": 0.6}},
    }
    assert "risk_score" in world.call("get", "comparison/?company=A")[0]["measures"]
    world.call("post", "companies/", {"company": "New"}, 201)
    world.call("get", "comparison/?company=A&company=New", status=400)


def test_the_portfolio_puts_the_riskiest_first_and_adds_up(world, firm):
    rows = world.listed("portfolio/")
    assert [row["company"] for row in rows] == ["A", "B"]
    assert rows[0]["history"] == {"2023Q4": "normal", "2024Q4": "pre_crisis"}
    world.call(
        "post", "companies/arrange/", {"companies": ["A", "B"], "change": "tag", "value": "x"}
    )
    (part,) = world.listed("portfolio/parts/", by="tag")
    assert (part["statuses"], part["flagged_share"]) == ({"pre_crisis": 1, "normal": 1}, 0.5)


def test_a_group_is_ranked_by_any_measure(world):
    equities = {"A": 300, "B": 700, "C": 300, "D": 100, "E": 500}
    world.upload([filing(name, equity=equity) for name, equity in equities.items()])
    (group,) = world.listed("peer-groups/")
    path = f"peer-groups/{group['id']}/"
    rows = world.listed(f"{path}ranking/", by="equity_ratio")
    assert [(r["value"], r["rank"]) for r in rows] == [
        *((0.7, 1), (0.5, 2), (0.3, 3), (0.3, 3), (0.1, 5))
    ]
    world.call("get", f"{path}ranking/?by=nothing", status=400)
    world.call("get", f"{path}ranking/?period=2020", status=404)


def test_a_groups_fit_league_and_strategies(world, firm):
    (group,) = world.listed("peer-groups/", period="2024")
    path = f"peer-groups/{group['id']}/"
    fit, ranked = world.call("get", path), world.listed("rankings/", period="2024")
    assert sum(fit["blocks"]["overall"]["class_counts"]) == fit["companies"] == 7
    assert sum(s["companies"] for s in fit["strategies"]) == sum(
        bool(row["wc_strategy"]) for row in ranked
    )
    league = {row["company"]: row["years"][-1] for row in world.listed(f"{path}league/")}
    assert {company: year["value_added_yearly"] for company, year in league.items()} == {
        row["company"]: row["value_added_yearly"] for row in ranked
    }


def test_ratings_that_failed_are_retried(world, firm):
    with world.scope():
        PeerGroup.objects.update(version=F("version") + 1)
    assert world.call("get", "freshness/") == {"results": "failed"}
    assert world.call("post", "freshness/", status=202) == {"results": "working"}
    assert world.call("get", "freshness/") == {"results": "fresh"}


def test_each_member_reads_alerts_for_themselves(world):
    world.upload([filing(name, base=TROUBLED) for name in "AB"])
    viewer, unread = world.client("viewer"), world.api_url("alerts/unread/")
    first, *others = (alert["id"] for alert in viewer.get(unread).json()["results"])
    viewer.post(world.api_url("alerts/read/"), {"alerts": [first]}, "application/json")
    assert [alert["id"] for alert in viewer.get(unread).json()["results"]] == others != []
    viewer.post(world.api_url("alerts/read/"))
    assert viewer.get(unread).json()["count"] == 0
    assert world.client().get(unread).json()["count"] == 1 + len(others)
    world.call("post", "alerts/actions/", {"alerts": others, "action": "resolve"})
    assert [alert["id"] for alert in world.listed("alerts/", to_do="true")] == [first]


def test_mail_settings_and_letters_are_a_members_own(world):
    viewer, url = world.client("viewer"), world.api_url("mail/")
    assert viewer.patch(url, {"frequency": "weekly"}, "application/json").status_code == 200
    assert viewer.patch(url, {"reminders": False}, "application/json").status_code == 400
    assert viewer.get(url).json()["frequency"] == "weekly"
    assert world.client().get(url).json()["frequency"] == "at_once"
    viewer.post(f"{url}letters/")
    counts = [world.client(r).get(f"{url}letters/").json()["count"] for r in ("viewer", "analyst")]
    assert counts == [1, 0]
    with world.scope():
        Letter.objects.update(error="550 from mail.internal")
    seen = [client.get(f"{url}letters/").json()["results"] for client in (viewer, world.client())]
    assert [letters[0]["error"] for letters in seen] == ["", "550 from mail.internal"]
