import pytest

from tests.ratings.test_pages import names, words
from tests.support.builders import TROUBLED, filing


def change(world, identifier, status=200, **changes):
    return world.call("patch", f"companies/{world.company(identifier).pk}/", changes, status)


@pytest.fixture(autouse=True)
def _group(world):
    """A owns B, which owns C. D stands alone."""
    world.upload(
        [
            filing("A", revenue=600),
            filing("B", base=TROUBLED, revenue=300),
            filing("C", revenue=100),
            filing("D", base=TROUBLED),
        ]
    )
    change(world, "A", division="Metals")
    change(world, "B", parent="A", division="Metals", tags=["Export", "loan"])
    change(world, "C", parent="B", tags=["export "])


@pytest.mark.parametrize(
    ("query", "expected"),
    [
        ({"parent": "A"}, "ABC"),
        ({"parent": "B"}, "BC"),
        ({"division": "Metals"}, "AB"),
        ({"tag": "export"}, "BC"),
        ({"tag": "export", "division": "Metals"}, "B"),
    ],
)
def test_every_list_filters_by_the_structure(world, query, expected):
    for path in ("", "companies/", "calendar/"):
        assert set(names(world.page(path, **query))) - {"Metals"} == set(expected)
    assert {row["company"] for row in world.listed("rankings/", **query)} == set(expected)
    assert world.alerts(**query) == [("B", "2024Q4", "pre_crisis")]


@pytest.mark.parametrize(
    ("by", "rows"),
    [
        ("division", ["Metals 2 1 1 33%"]),
        ("parent", ["B 2 1 1 75%", "A 3 1 2 30%"]),
        ("tag", ["loan 1 1 100%", "export 2 1 1 75%"]),
    ],
)
def test_the_portfolio_adds_up_statuses_and_the_revenue_at_risk(world, by, rows):
    page = words(world.page(by=by))
    assert sorted(rows, key=page.index) == rows


def test_a_company_cannot_own_its_owner(world):
    assert "its own subsidiary" in str(change(world, "A", 400, parent="C"))
    assert "No company has this identifier" in str(change(world, "A", 400, parent="Z"))


def test_many_companies_are_arranged_at_once_but_not_another_tenants(world, rival):
    rival.upload([filing("R")])
    ticked = [world.company("C").pk, world.company("D").pk, rival.company("R").pk]
    step = {"company": ticked, "change": "division", "value": "Trade"}
    assert "Companies changed: 2." in world.post("companies/arrange/", step)
    assert [row["company"] for row in world.listed("companies/", division="Trade")] == ["C", "D"]
    assert rival.company("R").division == ""
