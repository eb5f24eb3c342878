"""Each kind of input that once crashed a route, or was passed over in silence."""

import pytest

from tests.support.builders import filing

HUGE = 10**30


@pytest.mark.parametrize(
    ("body", "cause"),
    [
        ('{"name": "a\\u0000"}', "NUL"),
        ('{"\\ud800": 1}', "surrogate"),
        ('{"eligibility": [{"value": ["\\udc00"]}]}', "surrogate"),
        ('{"budget": NaN}', "JSON parse error"),
        ('{"budget": 1e999}', "too large"),
        ('{"budget": %d}' % 10**400, "too large"),  # noqa: UP031
        ("[]", "JSON object"),
        ("null", "JSON object"),
        ('{"tags": ' + "[" * 30 + "]" * 30 + "}", "too deeply"),
        ("[" * 100_000, "too deeply"),
    ],
    ids=lambda value: value[:24],
)
def test_a_body_that_cannot_be_stored_is_refused(world, body, cause):
    assert cause in world.call("post", "programmes/", body, 400)["detail"]


@pytest.mark.parametrize(
    "query",
    [
        *("rankings/?monitored=yes", "overview/?monitored=2", "alerts/?withdrawn=0"),
        *("companies/?page_size=0", "companies/?page_size=many"),
        *("companies/?q=%00", "comparison/?company=%00", "portfolio/parts/?by="),
        *(f"filings/?import_id={HUGE}", "filings/?import_id=NaN", "alerts/?rule=1.5"),
        "companies/{id}/diagnosis/?period=soon",
        "companies/{id}/what-if/?period=soon",
    ],
)
def test_a_query_that_is_not_understood_is_refused(world, query):
    pk = world.call("post", "companies/", {"company": "A"}, 201)["id"]
    name = query.partition("?")[2].partition("=")[0]
    assert list(world.call("get", query.format(id=pk), status=400)) == [name]


@pytest.mark.parametrize(
    "path",
    [
        *(f"companies/{HUGE}/", f"peer-groups/{HUGE}/league/", f"benchmarks/{HUGE}/"),
        *(f"methodology/versions/{HUGE}/", "benchmarks/" + "9" * 5000 + "/"),
        *("companies/-1/", "companies/x/", "nothing/"),
    ],
    ids=lambda path: path[:24],
)
def test_what_is_not_there_is_not_found_in_json(world, path):
    assert list(world.call("get", path, status=404)) == ["detail"]


def test_too_many_parameters_are_refused_in_json(world):
    assert list(world.call("get", "companies/?" + "a=1&" * 10_001, status=400)) == ["detail"]


def test_the_calendar_is_filtered_by_region(world):
    world.upload([filing("7400000001"), filing("6600000002")])
    assert [r["company"] for r in world.listed("periods/2024/receipts/", region="74")] == [
        "7400000001"
    ]
    assert "6600000002" not in world.page("calendar/", region="74")


def test_a_boolean_is_not_taken_for_a_number(world):
    rule = {"indicator": "roa", "comparison": "below", "threshold": False}
    assert list(world.call("post", "alert-rules/", rule, 400)) == ["threshold"]


def test_a_number_is_taken_for_an_identifier(world):
    assert world.call("post", "companies/", {"company": 7400000001}, 201)["company"] == "7400000001"
