import pytest

from tests.support.services import Postgres, Redis


@pytest.fixture
def postgres():
    """Start a server of the test's own, which it may stop."""
    with Postgres() as server:
        yield server


@pytest.fixture
def redis():
    with Redis() as server:
        yield server
