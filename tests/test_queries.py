"""Each page's count of queries, which must not grow with the data."""

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext

from benchmarks.region import as_csv, region
from companies.filings.models import Company
from companies.filings.structure import add_tags

QUERIES = {
    "": 29,
    "?by=tag": 29,
    "?by=parent": 31,
    "rankings/": 21,
    "rankings/?by=roa&sort=name": 20,
    "rankings/league/": 21,
    "rankings/working-capital/": 20,
    "alerts/": 20,
    "alerts/?view=todo": 20,
    "companies/": 11,
    "companies/{company}/": 17,
    "calendar/": 21,
    "imports/": 8,
    "api:rankings/": 8,
    "api:portfolio/": 7,
    "api:alerts/": 3,
    "api:companies/": 4,
}


@pytest.mark.parametrize("companies", [12, 120])
def test_the_count_is_the_same_with_ten_times_the_companies(world, companies):
    world.upload(as_csv(region(companies).assign(okved="46.10")))
    with world.scope():
        ids = list(Company.objects.order_by("pk").values_list("pk", flat=True))
        for number, pk in enumerate(ids[: companies // 4]):
            Company.objects.filter(pk=pk).update(division=f"D{number}", parent=ids[-1 - number])
            add_tags([pk], [f"tag {number}"])
    browser, script = world.client(), world.key_client()

    def count(path):
        client, url = (script, world.api_url) if path.startswith("api:") else (browser, world.url)
        address = url(path.removeprefix("api:").format(company=ids[0]))
        client.get(address)
        with CaptureQueriesContext(connection) as queries:
            assert client.get(address).status_code == 200
        return len(queries)

    assert {path: count(path) for path in QUERIES} == QUERIES
