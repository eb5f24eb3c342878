import pytest

from tests.system.faults.sites import CORRECTED, FIRST, INDUSTRIES, Site


@pytest.fixture(scope="session")
def clean(tmp_path_factory):
    """What an undisturbed installation shows after the first file, and after its correction."""
    with Site(tmp_path_factory.mktemp("clean"), LAKMUS_WORKERS="1") as site:
        tenant, outcomes = site.tenant(), {}
        for content in (FIRST, CORRECTED):
            assert tenant.finish(tenant.send(content))["status"] == "done"
            outcomes[content] = tenant.outcome()
    first, corrected = outcomes.values()
    assert len(first["rankings"]) == len(INDUSTRIES)
    assert ("T0", "2024Q4", "pre_crisis") in first["alerts"]
    assert all(first["rankings"][key] != rows for key, rows in corrected["rankings"].items())
    return outcomes


@pytest.fixture(scope="module")
def _running(tmp_path_factory):
    with Site(tmp_path_factory.mktemp("site")) as site:
        yield site


@pytest.fixture
def site(_running):
    """One installation for all the tests of a file. Each makes an organisation of its own."""
    yield _running
    _running.release()
