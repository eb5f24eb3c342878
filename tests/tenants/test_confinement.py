"""A subsidiary's accountant sees their own firm, and nothing of its siblings."""

import re
from html import unescape

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django_scopes import ScopeError

from companies.organisations.models import Membership
from companies.organisations.scope import tenant
from diagnostics.ratings.models import GroupTable
from tests.ratings.test_pages import words
from tests.support.builders import TROUBLED, filing, to_csv, varied
from tests.support.world import run_jobs

# Every sibling's name and identifier has this word, and the best one's cash ratio these digits.
SECRET = re.compile(r"sibling|7[.,]77|7 ?,?777", re.IGNORECASE)


@pytest.fixture
def accountant(world):
    rows = [row for year in ("2023", "2024") for row in varied(8, year, prefix="SIBLING", seed=1)]
    rows += [
        filing("SIBLING-BEST", cash_ratio=7.77, revenue=7777),
        filing("SIBLING-BAD", base=TROUBLED),
    ]
    rows += [filing("OWN", year, TROUBLED) for year in ("2023", "2024")]
    world.upload([row | {"name": f"{row['company']} Works"} for row in rows])
    world.call("patch", f"companies/{world.company('OWN').pk}/", {"parent": "SIBLING00"})
    world.call(
        "patch",
        f"companies/{world.company('SIBLING01').pk}/",
        {"division": "Sibling", "tags": ["sibling"]},
    )
    world.call("patch", "periods/2025Q4/", {"due_date": "2026-01-15"})
    rule = {"indicator": "cash_ratio", "comparison": "below", "threshold": 0.5}
    world.call("post", "alert-rules/", rule | {"companies": ["OWN", "SIBLING01"]}, 201)
    world.confine("analyst", "SIBLING01")
    return world.confine("analyst", "OWN")


def test_no_page_that_they_can_reach_is_refused_or_shows_a_sibling(world, accountant):
    client, own = world.client(accountant), world.company("OWN").pk
    waiting = [world.url(), world.url("companies/search/"), world.url("companies/?q=sibl")]
    waiting += [
        world.url(f"companies/compare/?company={n}&company={own}") for n in (own - 1, own + 1)
    ]
    seen = set(waiting)
    while waiting:
        address = waiting.pop()
        response = client.get(address, follow=True)
        assert response.status_code == 200, address
        page = (
            response.content.decode(errors="replace") if "html" in response["Content-Type"] else ""
        )
        assert not SECRET.search(re.sub(r'value="\w{64}"', "", page)), address
        links = {unescape(link) for link in re.findall(r'href="(/orgs/[^"#]*)', page)}
        fresh = {link for link in links if link.partition("?")[0] not in seen}
        waiting += {link.partition("?")[0]: link for link in fresh}.values()
        seen |= {link.partition("?")[0] for link in fresh}
    assert {world.url(f"companies/{own}/what-if/"), world.url("calendar/")} < seen


def test_they_see_their_rank_and_the_quartiles(world, accountant):
    (rating,) = world.listed("rankings/", company="OWN", period="2024")
    page = words(world.company_page("OWN", role=accountant))
    assert f"it ranks {rating['peer_rank']} of 11" in page
    assert "Lower quartile" in page
    assert f"Rank {rating['peer_rank']} of 11" in words(
        world.company_page("OWN", "what-if/", role=accountant)
    )


def test_the_api_shows_them_no_sibling(world, accountant):
    client = world.client(accountant)
    for path in ("companies/", "rankings/", "alerts/", "periods/2024Q4/receipts/"):
        answer = client.get(world.api_url(path)).json()
        assert {row["company"] for row in answer["results"]} == {"OWN"}
        assert "sibling" not in str(answer).lower()
    assert client.get(world.api_url("imports/")).json()["count"] == 0
    assert sum(client.get(world.api_url("periods/")).json()["results"][0]["counts"].values()) == 1


def test_they_file_for_their_own_company_only(world, accountant):
    client = world.client(accountant)
    rows = [filing(company, "2025") for company in ("OWN", "SIBLING02", "STRANGER")]
    answer = client.post(
        world.api_url("imports/"), {"file": SimpleUploadedFile("s.csv", to_csv(rows))}
    )
    run_jobs()
    report = client.get(answer["Location"]).json()
    assert (report["status"], report["counts"]["added"], report["counts"]["skipped"]) == (
        "done",
        1,
        2,
    )
    assert {row["company"] for row in world.listed("rankings/", period="2025")} == {"OWN"}
    assert ("OWN", "2025Q4", "overdue") not in world.alerts()
    assert client.post(answer["Location"] + "undo/").status_code == 200
    run_jobs()
    assert ("OWN", "2025Q4", "overdue") in world.alerts()
    assert len(world.listed("rankings/", period="2024")) == 11


def test_they_cannot_work_on_a_siblings_alert(world, accountant):
    theirs = world.listed("alerts/", company="SIBLING-BAD")[0]["id"]
    assert "Changed: 0 of 1" in world.post(
        "alerts/work/", {"alert": theirs, "action": "resolve"}, accountant
    )


def test_a_table_that_does_not_say_how_it_is_confined_is_closed(world):
    with tenant(world.organisation, "1"), pytest.raises(ScopeError):
        GroupTable.objects.count()


@pytest.mark.parametrize(
    ("role", "chosen", "cause"),
    [
        ("analyst", [], "Choose at least one company."),
        ("owner", ["A"], "An owner cannot be confined"),
    ],
)
def test_a_confinement_that_would_show_everything_is_refused(world, role, chosen, cause):
    world.upload([filing()])
    with world.scope():
        member = Membership.objects.get(role="viewer")
    form = {"role": role, "reach_extent": "some", "reach": [world.company(c).pk for c in chosen]}
    assert cause in world.post(f"members/{member.pk}/", form)
