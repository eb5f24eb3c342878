"""`serve` and `demo`: the web server, a worker and the scheduler under one command."""

import os
import socket
from argparse import Namespace
from contextlib import closing
from http.client import HTTPConnection, HTTPException

from django.conf import settings
from django.core.management import call_command

from config.cli.console import CommandError
from config.cli.console import gettext as _
from config.cli.database import prepare_database
from config.cli.processes import Supervisor
from config.home import public_address, remember_address

_HOST = "127.0.0.1"
_CELERY = ("celery", "--quiet", "--app", "config.celery")
_UNUSED_STATIC_FILES = ["datasets", "widgetbundle.js", "redoc", "rest_framework", "*.map"]


def serve(arguments: Namespace) -> None:
    _run(arguments.port, with_demo=False)


def demo(arguments: Namespace) -> None:
    _run(arguments.port, with_demo=True)


def _run(port: int, with_demo: bool) -> None:
    with _listen(port) as listener, Supervisor() as supervisor:
        port = listener.getsockname()[1]
        prepare_database()
        remember_address(f"http://{_HOST}:{port}")
        _start_workers(supervisor)
        call_command("collectstatic", interactive=False, verbosity=0, ignore=_UNUSED_STATIC_FILES)
        sign_ins = _load_demo(supervisor) if with_demo else []
        if supervisor.is_stopping:
            return
        _start_web(supervisor, listener)
        if supervisor.run_until(lambda: _is_ready(port)):
            running = _("Lakmus is running at %s (Ctrl-C stops it)") % f"{public_address()}/"
            print("\n".join([running, *sign_ins]), flush=True)
            supervisor.run_until(lambda: False)


def _listen(port: int) -> socket.socket:
    """Take the port first, so that one in use is reported before any other work."""
    try:
        return socket.create_server((_HOST, port), backlog=256)
    except OSError as error:
        message = _("Port %(port)s cannot be used (%(cause)s). Choose another with --port.")
        raise CommandError(
            message % {"port": port, "cause": os.strerror(error.errno or 0)}
        ) from error


def _start_workers(supervisor: Supervisor) -> None:
    # SQLite takes one writer at a time, and a pool on the file broker idles between tasks.
    pool = () if settings.REDIS_URL else ("--pool", "solo")
    quiet = ("--without-gossip", "--without-mingle", "--without-heartbeat")
    supervisor.start("worker", *_CELERY, "worker", *pool, *quiet)
    supervisor.start("scheduler", *_CELERY, "beat")


def _start_web(supervisor: Supervisor, listener: socket.socket) -> None:
    supervisor.start(
        "web",
        *("gunicorn", "config.wsgi", "--bind", f"fd://{listener.fileno()}", "--preload"),
        *("--workers", "2", "--threads", "4", "--graceful-timeout", "3"),
        *("--log-level", "warning", "--no-control-socket"),
        sockets=[listener.fileno()],
    )


def _is_ready(port: int) -> bool:
    with closing(HTTPConnection(_HOST, port, timeout=1)) as connection:
        try:
            connection.request("GET", "/healthz")
            return connection.getresponse().status == 200
        except (OSError, HTTPException):
            return False


def _load_demo(supervisor: Supervisor) -> list[str]:
    from config.demo.loading import is_rated, load_demo

    print(_("Preparing the demo. Its companies and figures are invented."), flush=True)
    sign_ins = load_demo()
    supervisor.run_until(is_rated)
    changed = _("(the password was changed)")
    rows = [f"  {role:<8} {email:<21} {password or changed}" for role, email, password in sign_ins]
    return ["", _("Sign in as:"), *rows]
