import pytest
from django.core.files.base import ContentFile

from tests.support.builders import filing, to_csv
from tests.support.world import run_jobs

BALANCE = {"1250": 100.5, "1200": 100.5, "1600": 100.5, "1300": 60, "1520": 40.5, "1500": 40.5}


def test_a_company_is_added_with_the_pages_rules(world):
    world.upload([filing("A")])
    sent = {"company": " B ", "name": "Beta", "assigned_industry": "10.11", "parent": "A"}
    added = world.call("post", "companies/", sent | {"tags": ["Food"]}, 201)
    assert [added[k] for k in ("company", "industry", "assigned_edition", "parent", "tags")] == [
        *("B", "10.11", 2, "A", ["food"])
    ]
    assert "already has" in world.call("post", "companies/", sent, 400)["company"][0]
    unknown = {"company": "C", "assigned_industry": "04"}
    assert "no such division" in str(world.call("post", "companies/", unknown, 400))


def test_another_identifier_and_industry_reach_the_rankings(world):
    world.upload([filing("A")])
    path = f"companies/{world.company('A').pk}/"
    world.call("patch", path, {"company": "Z", "assigned_industry": "10"})
    assert [(r["company"], r["peer_group"]) for r in world.listed("rankings/")] == [("Z", "2-10")]
    world.call("patch", path, {"assigned_industry": ""})
    assert [r["peer_group"] for r in world.listed("rankings/")] == ["2-24"]


def test_many_companies_are_arranged_at_once_or_not_at_all(world):
    world.upload([filing(name) for name in "ABC"])
    sent = {"companies": ["A", "B"], "change": "division", "value": "North"}
    assert world.call("post", "companies/arrange/", sent) == {"changed": 2}
    world.call("post", "companies/arrange/", sent | {"companies": ["C", "nobody"]}, 400)
    world.call("post", "companies/arrange/", sent | {"change": "parent", "value": "A"}, 400)
    assert [c["division"] for c in world.listed("companies/")] == ["North", "North", ""]


@pytest.mark.parametrize("language", ["en", "ru"])
def test_a_filing_is_typed_and_corrected(world, language):
    pk = world.call("post", "companies/", {"company": "A"}, 201)["id"]
    client, url = world.client(language=language), world.api_url(f"companies/{pk}/filings/2024/")
    amounts = BALANCE | {"2110": 1234.567, "2400": -0.001}
    typed = client.put(url, {"amounts": amounts}, "application/json")
    assert typed.status_code == 201
    assert typed.json()["amounts"].items() >= amounts.items()
    correction = {"based_on": typed.json()["id"], "amounts": {"2400": 7}}
    corrected = client.patch(url, correction, "application/json").json()
    assert corrected["amounts"].items() >= (amounts | {"2400": 7}).items()
    assert client.patch(url, correction, "application/json").status_code == 409
    revisions = world.listed("filings/", company="A", period="2024")
    assert [(r["revision"], r["current"], r["amounts"]["2400"]) for r in revisions] == [
        *((2, True, 7), (1, False, -0.001))
    ]


def test_a_filing_is_refused_for_an_unknown_line_or_a_closed_period(world):
    world.upload([filing("A")])
    path = f"companies/{world.company('A').pk}/filings/2024Q4/"
    sent = {"based_on": world.call("get", path)["id"], "amounts": {"1250": 1}}
    assert world.call("patch", path, sent | {"amounts": {"9999": 1}}, 400) == {
        "amounts": {"9999": ["There is no such line."]}
    }
    world.call("patch", "periods/2024Q4/", {"closed": True})
    assert "closed" in world.call("patch", path, sent, 409)["detail"]


def test_a_waiting_file_keeps_what_was_typed_after_it_was_sent(world):
    def cash():
        current = (row for row in world.listed("filings/") if row["current"])
        return {row["company"]: row["amounts"]["1250"] for row in current}

    def send(amount, **options):
        return world.upload([filing(name) | {"1250": amount} for name in "AB"], **options)

    send(1)
    path = f"companies/{world.company('A').pk}/filings/2024Q4/"
    typed = {"based_on": world.call("get", path)["id"], "amounts": {"1250": 3}}
    waiting = send(2, run=False)
    world.call("patch", path, typed)
    assert cash() == {"A": 3, "B": 2}
    skipped = [n for n in world.report(waiting)["warnings"] if n["level"] == "skipped"]
    assert [(note["company"], note["code"]) for note in skipped] == [("A", "typed_since")]
    send(4)
    assert cash() == {"A": 4, "B": 4}


def preview(world, content):
    sent = {"file": ContentFile(content, "mine.csv")}
    response = world.key_client().post(world.api_url("previews/"), sent)
    assert response.status_code == 202
    return f"previews/{response.json()['id']}/"


def test_a_preview_is_corrected_and_accepted_and_its_columns_remembered(world):
    content = b"company,period,total_assets,equity,Takings\nA,2024,100,60,500\n"
    path = preview(world, content)
    assert "not ready" in world.call("post", f"{path}accept/", status=409)["detail"]
    run_jobs()
    shown = world.call("get", path)
    assert (shown["status"], shown["counts"]["added"]) == ("done", 1)
    assert shown["sources"][0]["columns"][-1] == {
        "header": "Takings",
        "read_as": "",
        "example": "500",
    }
    world.call("patch", path, {"map": ["Nothing=2110"]}, 400)
    world.call("patch", path, {"map": ["Takings=2110"], "unit": "million"}, 202)
    assert world.call("get", path)["rows"][0]["amounts"]["2110"] == 500_000
    assert world.listed("companies/") == []

    accepted = world.call("post", f"{path}accept/", status=202)
    world.upload(content.replace(b"A,", b"B,"))
    assert [r["amounts"]["2110"] for r in world.listed("filings/")] == [500, 500_000]
    original = world.api_url(f"imports/files/{accepted['files'][0]['id']}/")
    assert world.key_client().get(original, HTTP_ACCEPT="text/csv").getvalue() == content


def test_an_import_is_previewed_again_and_the_preview_discarded(world):
    upload = world.upload([filing("A")])
    again = world.call("post", f"imports/{upload.pk}/again/", status=202)["id"]
    assert [(p["id"], p["counts"]["unchanged"]) for p in world.listed("previews/")] == [(again, 1)]
    world.call("delete", f"previews/{upload.pk}/", status=404)
    world.call("delete", f"previews/{again}/", status=204)
    assert world.listed("previews/") == []


def test_an_unreadable_preview_cannot_be_accepted(world):
    path = preview(world, to_csv([{"company": "A", "total_assets": 1}]))
    run_jobs()
    shown = world.call("get", path)
    assert (shown["status"], shown["needed_option"]) == ("failed", "period")
    refusal = world.call("post", f"{path}accept/", status=409)
    assert refusal["detail"] == shown["errors"][0]["message"]
