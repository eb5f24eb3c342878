import os
import shutil
from datetime import UTC, datetime
from pathlib import Path
from unittest import mock

import pytest
from django.core.cache import cache
from django.db import transaction
from django.utils import translation
from hypothesis import HealthCheck, settings

from companies.common.home import folder
from tests.support import scheduling
from tests.support.smtp import MailServer
from tests.support.world import World

settings.register_profile(
    "seeded",
    derandomize=True,
    database=None,
    deadline=None,
    max_examples=25,
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("seeded")


@pytest.hookimpl(wrapper=True)
def pytest_collection_modifyitems(items):
    for item in items:
        if scheduling.depends_on_the_database(item):
            item.add_marker("stateful")
        item.add_marker(pytest.mark.xdist_group(scheduling.group_of(item)))
    yield
    items.sort(key=scheduling.turn_of)


@pytest.fixture(autouse=True, scope="session")
def _wordless_form_tokens():
    """A random token now and then spells the very word that a test looks for in a page."""
    with mock.patch("django.middleware.csrf.get_random_string", return_value="a" * 32):
        yield


@pytest.fixture(autouse=True)
def _clean_slate():
    yield
    cache.clear()
    shutil.rmtree(folder("limits"))
    translation.deactivate()


@pytest.fixture(scope="session")
def real_data():
    if not os.environ.get("LAKMUS_REAL_DATA"):
        pytest.skip("LAKMUS_REAL_DATA does not name the folder of real statements")
    return Path(os.environ["LAKMUS_REAL_DATA"])


@pytest.fixture(scope="module")
def module_db(django_db_setup, django_db_blocker):
    """Hold a transaction open for rows that a module's tests share, and then roll it back.

    Each test's `db` is a savepoint inside it, so no test sees another's changes.
    """
    with django_db_blocker.unblock(), transaction.atomic():
        yield
        transaction.set_rollback(True)


@pytest.fixture
def world(db):
    return World("acme")


@pytest.fixture
def clock(time_machine):
    """Call it with a moment, such as "2025-04-01 09:00", to stop the clock there."""

    def set_to(moment):
        time_machine.move_to(datetime.fromisoformat(moment).replace(tzinfo=UTC), tick=False)

    return set_to


@pytest.fixture
def smtp(settings):
    server = MailServer()
    settings.EMAIL_BACKEND = "django.core.mail.backends.smtp.EmailBackend"
    settings.EMAIL_HOST, settings.EMAIL_PORT = "127.0.0.1", server.port
    server.start()
    yield server
    server.stop()


@pytest.fixture
def rival(db):
    """Another tenant, whose members are outsiders to `world`."""
    return World("rival")
