"""Sets up Django and its database for a command."""

import os
from collections.abc import Iterator
from contextlib import contextmanager

from companies.common.home import exclusively
from config.cli.console import LANGUAGE, CommandError
from config.cli.console import gettext as _

_SCHEMA_LOCK = int.from_bytes(b"lakmus")


def prepare_database() -> None:
    from django.core.management import call_command

    with opened_database(), changing_schema():
        call_command("migrate", interactive=False, verbosity=0, skip_checks=True)


@contextmanager
def opened_database() -> Iterator[None]:
    """Set up Django without migrating, and turn database and file errors into `CommandError`."""
    os.environ.setdefault("DJANGO_SETTINGS_MODULE", "config.settings")
    import django
    from django.db import OperationalError
    from django.utils import translation

    try:
        django.setup()
        translation.activate(LANGUAGE)
        yield
    except OSError as error:
        raise CommandError(
            f"{error.filename}: {error.strerror}" if error.filename else str(error)
        ) from error
    except OperationalError as error:
        raise CommandError(_("The database cannot be opened: %s") % error) from error


@contextmanager
def changing_schema() -> Iterator[None]:
    """Lock the schema, so that processes on any number of machines migrate one at a time."""
    from django.db import connection

    try:
        with exclusively("migrating"):
            if connection.vendor == "postgresql":
                with connection.cursor() as cursor:
                    cursor.execute("SELECT pg_advisory_lock(%s)", [_SCHEMA_LOCK])
            yield
    finally:
        # This frees PostgreSQL's lock.
        connection.close()
