"""Which tests run again on PostgreSQL and Redis, which share a worker, and which go first."""

from tests.support.paths import ROOT

_SYSTEM = ROOT / "tests/system"
# Each folder's tests share installations. They take longest, so they must not start last.
_LONG_FOLDERS = ("fuzzing", "browser", "faults")


def depends_on_the_database(item):
    """Tell whether a test uses Django's database, with no server of its own, and minds which."""
    if item.get_closest_marker("any_database"):
        return False
    fixtures = set(item.fixturenames)
    uses_one = fixtures & {"db", "transactional_db"} or item.get_closest_marker("django_db")
    return bool(uses_one) and not fixtures & {"postgres", "redis"}


def group_of(item):
    """Name the tests that one worker runs together: a long folder's, or else a module's."""
    is_long = item.path.parent.parent == _SYSTEM and item.path.parent.name in _LONG_FOLDERS
    return item.path.parent.name if is_long else item.module.__name__


def turn_of(item):
    """Return a sort key that puts the long folders first, and then the other system tests."""
    group = group_of(item)
    if group in _LONG_FOLDERS:
        return _LONG_FOLDERS.index(group)
    return len(_LONG_FOLDERS) + (_SYSTEM not in item.path.parents)
