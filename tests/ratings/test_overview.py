import csv
import io

import pytest

from tests.support.builders import TROUBLED, filing


@pytest.fixture
def region(world):
    steel = [f"74000000{n:02}" for n in range(5)]
    rows = [filing(inn, "2023", revenue=1500) for inn in steel]
    rows += [filing(inn, base=TROUBLED) for inn in steel]
    world.upload([*rows, filing("0200000001"), filing("0200000002", industry="10.51")])
    world.upload([filing("PEER", "2023")], monitored=False)
    return world


def test_industries_are_listed_from_the_riskiest(region):
    steel, dairy = region.listed("overview/")
    assert (steel["peer_group"], steel["period"], steel["companies"]) == ("2-24", "2024Q4", 6)
    assert (steel["revenue"], steel["flagged_share"]) == (10800, pytest.approx(5 / 6))
    assert (steel["compared"], steel["revenue_growth"]) == (5, pytest.approx(0.2))
    assert steel["risk_change"] > 0
    assert (dairy["companies"], dairy["risk_change"], dairy["concentration"]) == (1, None, None)


def test_the_filters_apply_to_the_page_and_its_export(region):
    assert [row["companies"] for row in region.listed("overview/", region="Bashkortostan")] == [
        1,
        1,
    ]
    assert [
        row["companies"] for row in region.listed("overview/", period="2023", monitored=True)
    ] == [5]
    assert "+20.0%" in region.page("overview/", region="74")
    assert "Nothing matches" in region.page("overview/", region="77")
    export = region.client().get(region.url("overview/"), {"region": "74", "export": "csv"})
    (row,) = csv.DictReader(io.StringIO(export.content.decode("utf-8-sig")))
    assert (row["Industry code"], row["Companies"]) == ("24", "5")


def test_before_any_import(world):
    assert "No company has filed yet" in world.page("overview/")
    assert world.listed("overview/") == []
