import pytest

from tests.support.builders import filing

# Current ratios of 1 to 5, and equity ratios that run the other way.
FIVE = [
    filing(
        name,
        base={},
        current_assets=100 * n,
        short_term_liabilities=100,
        total_assets=1000,
        equity=600 - 100 * n,
    )
    for n, name in enumerate("ABCDE", start=1)
]
TERMS = {
    "name": "Grants",
    "period": "2024",
    "places": 2,
    "criteria": [{"indicator": "current_ratio", "weight": 1}],
}


class Api:
    """One programme, through the API."""

    def __init__(self, world, **terms):
        self.world = world
        self.id = world.call("post", "programmes/", TERMS | terms, 201)["id"]
        self.path = f"programmes/{self.id}/"

    def call(self, method, path="", data=None, status=200):
        return self.world.call(method, self.path + path, data, status)

    def rows(self, path="ranking/", **query):
        return {row["company"]: row for row in self.world.listed(self.path + path, **query)}

    def order(self, **query):
        return "".join(self.rows(**query))

    def of(self, company):
        return f"companies/{self.world.company(company).pk}/"

    def override(self, company, selected, reason="Agreed", status=204):
        decision = {"selected": selected, "reason": reason}
        return self.call("put", self.of(company) + "override/", decision, status)


@pytest.fixture
def programme(world):
    world.upload(FIVE)
    return Api(world)
