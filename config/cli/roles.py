"""The `web`, `worker` and `scheduler` commands, each running one process of an installation."""

import os
import socket
import sys
from argparse import Namespace
from collections.abc import Sequence

from django.conf import settings
from django.core.management import call_command

from companies.common.home import LOOPBACK, exclusively, lakmus_home, remember_address
from config.cli.console import CommandError
from config.cli.console import gettext as _
from config.cli.database import prepare_database

_CELERY = ("celery", "--quiet", "--app", "config.celery")
_UNUSED_STATIC_FILES = ["datasets", "widgetbundle.js", "redoc", "rest_framework", "*.map"]
SCHEDULER = (*_CELERY, "beat")


def web(arguments: Namespace) -> None:
    listener = listen(arguments.port, arguments.host)
    listener.set_inheritable(True)
    prepare_database()
    remember_address(f"http://{LOOPBACK}:{listener.getsockname()[1]}")
    collect_static_files()
    _exec_module(web_command(listener, arguments.processes))


def worker(arguments: Namespace) -> None:
    prepare_database()
    _exec_module(worker_command(arguments.processes))


def scheduler(arguments: Namespace) -> None:
    prepare_database()
    _exec_module(SCHEDULER)


def listen(port: int, host: str = LOOPBACK) -> socket.socket:
    """Take the port first, so that one in use is reported before any other work."""
    family = socket.AF_INET6 if ":" in host else socket.AF_INET
    try:
        return socket.create_server((host, port), family=family, backlog=256)
    except OSError as error:
        message = _("Port %(port)s cannot be used (%(cause)s). Choose another with --port.")
        cause = (error.strerror or "").partition(" (")[0]
        raise CommandError(message % {"port": port, "cause": cause}) from error


def collect_static_files() -> None:
    with exclusively("collecting"):
        call_command("collectstatic", interactive=False, verbosity=0, ignore=_UNUSED_STATIC_FILES)


def web_command(listener: socket.socket, processes: int = 2) -> list[str]:
    return [
        *("gunicorn", "config.wsgi", "--bind", f"fd://{listener.fileno()}", "--preload"),
        *("--workers", str(processes), "--threads", "4", "--graceful-timeout", "3"),
        *("--config", "python:config.gunicorn"),
        *("--logger-class", "config.gunicorn.Logger", "--no-control-socket"),
    ]


def worker_command(processes: int | None = None) -> list[str]:
    quiet = ("--without-gossip", "--without-mingle", "--without-heartbeat")
    return [*_CELERY, "worker", "--concurrency", str(processes or settings.LAKMUS_WORKERS), *quiet]


def _exec_module(command: Sequence[str]) -> None:
    """Replace this process with the server, so that signals reach it directly.

    The server imports from its working folder, so that must not be the user's.
    """
    os.environ["LAKMUS_HOME"] = str(lakmus_home())
    os.chdir(lakmus_home())
    os.execv(sys.executable, [sys.executable, "-m", *command])
