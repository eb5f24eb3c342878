import pytest
from django.core.management import call_command

from tests.support.builders import filing, varied


@pytest.fixture
def ranked(world):
    rows = varied(6, "2013", "27.10") + varied(3, "2013", "27.42", seed=1, prefix="D")
    world.upload(
        [*rows, *varied(5, "2013", "01.11", prefix="F"), filing("C00", "2014", industry="")]
    )
    return world


def test_a_division_comes_whole_and_in_rank_order(ranked):
    rows = ranked.listed("rankings/", period="2013", industry="27")
    assert [row["peer_rank"] for row in rows] == list(range(1, 10))
    assert {row["industry"] for row in rows} == {"27.10", "27.42"}


@pytest.mark.parametrize(
    ("industry", "count"), [("27.4", 3), ("1-27", 9), ("2-27", 0), ("01", 5), ("1", 5), ("99", 0)]
)
def test_other_ways_to_name_an_industry(ranked, industry, count):
    assert len(ranked.listed("rankings/", period="2013Q4", industry=industry)) == count


def test_lists_are_paged(ranked):
    page = ranked.key_client().get(ranked.api_url("companies/"), {"page_size": 10}).json()
    assert (page["count"], len(page["results"])) == (14, 10)
    assert len(ranked.key_client().get(page["next"]).json()["results"]) == 4


@pytest.mark.parametrize(
    ("path", "name"), [("rankings/", "period"), ("alerts/", "period"), ("alerts/", "kind")]
)
def test_a_bad_filter_is_an_error_not_an_unfiltered_list(world, path, name):
    response = world.key_client().get(world.api_url(path), {name: "soon"})
    assert (response.status_code, list(response.json())) == (400, [name])


def test_the_schema_is_valid_and_describes_the_routes(tmp_path):
    schema = tmp_path / "schema.yaml"
    call_command("spectacular", "--validate", "--fail-on-warn", "--file", schema)
    for route in ("imports/", "imports/{id}/", "companies/", "rankings/", "alerts/"):
        assert f"/api/v1/orgs/{{slug}}/{route}:" in schema.read_text()
