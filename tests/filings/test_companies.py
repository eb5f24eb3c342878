import pytest

from tests.support.builders import TROUBLED, filing, varied
from tests.support.world import run_jobs


def save(world, path, **changes):
    form = {"identifier": "A", "monitored": True, "assigned_edition": 2} | changes
    response = world.client("analyst").post(world.url(f"companies/{path}"), form, follow=True)
    run_jobs()
    return response.text


def edit(world, **changes):
    return save(world, f"{world.company('A').pk}/edit/", **changes)


def test_a_company_added_by_hand_takes_its_filings_later(world):
    page = save(world, "new/", identifier="100000011", name="Our mill", assigned_industry="25,11")
    assert "no filings yet" in page
    world.upload([filing("0100000011", name="Filed name")])
    (row,) = world.listed("rankings/")
    assert (row["name"], row["industry"]) == ("Our mill", "25.11")


def test_mistakes_are_named(world):
    world.upload([filing()])
    assert "already has this identifier" in save(world, "new/")
    assert "no such division" in edit(world, assigned_industry="40.1")


def test_a_new_industry_moves_the_company_between_rankings(world):
    world.upload([filing(), *varied(5), *varied(5, industry="25.11", prefix="D")])
    edit(world, assigned_industry="25.11")
    assert {row["peer_count"] for row in world.listed("rankings/", industry="24")} == {5}
    assert {row["peer_count"] for row in world.listed("rankings/", industry="25")} == {6}


def test_an_assigned_code_leaves_filings_of_the_other_edition_alone(world):
    world.upload([filing(period="2013", industry="27.1"), filing()])
    edit(world, assigned_industry="25.11")
    assert [row["peer_group"] for row in world.listed("rankings/")] == ["2-25", "1-27"]


def test_becoming_a_peer_withdraws_alerts_and_leaves_the_portfolio(world):
    world.upload([filing(base=TROUBLED, name="Mill")])
    edit(world, name="Mill", monitored=False)
    assert world.alerts() == []
    assert "Mill" not in world.page()


@pytest.mark.parametrize("query", ["литье", "ЛИТЬЁ образец", "ао образец", "990000"])
def test_search_ignores_case_word_order_and_the_dots_of_yo(world, query):
    named = filing("9900000024", name='Акционерное общество "Образец; литьё"')
    world.upload([named, filing(name="Another")])
    assert [row["company"] for row in world.listed("companies/", q=query)] == ["9900000024"]
    page = world.page("companies/", q=query)
    assert "АО &quot;Образец; литьё&quot;" in page
    assert "Another" not in page
