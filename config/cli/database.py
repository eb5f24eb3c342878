"""Getting Django and its database ready for a command."""

import fcntl
import os

from config.cli.console import LANGUAGE, CommandError
from config.cli.console import gettext as _
from config.home import lakmus_home


def prepare_database() -> None:
    os.environ.setdefault("DJANGO_SETTINGS_MODULE", "config.settings")
    import django
    from django.core.management import call_command
    from django.db import OperationalError
    from django.utils import translation

    try:
        with (lakmus_home() / "migrating.lock").open("w") as lock:
            fcntl.flock(lock, fcntl.LOCK_EX)
            django.setup()
            call_command("migrate", interactive=False, verbosity=0, skip_checks=True)
    except OSError as error:
        raise CommandError(f"{error.filename}: {error.strerror}") from error
    except OperationalError as error:
        raise CommandError(_("The database cannot be opened: %s") % error) from error
    translation.activate(LANGUAGE)
