import pytest

from companies.organisations.rate_limits import admit


def statuses(world, client, count):
    return [client.get(world.api_url("methodology/")).status_code for _request in range(count)]


@pytest.fixture
def in_files(settings):
    settings.REDIS_URL = ""


def test_no_minute_has_more_than_the_limit(in_files, clock):
    clock("2025-04-01 09:00:00")
    assert admit("a", 2) == 0
    clock("2025-04-01 09:00:50")
    assert [admit("a", 2), admit("a", 2), admit("b", 2)] == [0, 10, 0]
    clock("2025-04-01 09:01:00")
    assert [admit("a", 2), admit("a", 2)] == [0, 50]


def test_each_key_and_each_member_has_a_limit_and_is_told_when_to_return(
    world, settings, in_files, clock
):
    assert settings.LAKMUS_API_RATE_LIMIT == 600
    settings.LAKMUS_API_RATE_LIMIT = 2
    clock("2025-04-01 09:00:00")
    key = world.key_client()
    for client in (key, world.key_client(), world.client(), world.client("viewer")):
        assert statuses(world, client, 3) == [200, 200, 429]
    assert statuses(world, world.client(), 1) == [429]
    assert "Portfolio" in world.page()
    clock("2025-04-01 09:00:20.5")
    assert key.get(world.api_url("companies/"))["Retry-After"] == "40"
    clock("2025-04-01 09:01:00")
    assert statuses(world, key, 1) == [200]
    settings.LAKMUS_API_RATE_LIMIT = 0
    assert statuses(world, key, 3) == [200] * 3
