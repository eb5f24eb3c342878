import pytest

from tests.reports.reading import text_of


@pytest.fixture
def made(world):
    """Asks the API for a report, lets the worker run, and gives its text."""

    def made(kind, **order):
        report = world.call("post", "reports/", {"kind": kind} | order, 202)
        state = world.call("get", f"reports/{report['id']}/")
        assert (state["status"], state["error"]) == ("done", "")
        return text_of(world.key_client().get(state["file"]).content)

    return made
