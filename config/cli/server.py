"""The `serve` and `demo` commands, which run the web server, a worker and the scheduler."""

from argparse import Namespace
from contextlib import closing
from http.client import HTTPConnection, HTTPException

from companies.common.home import LOOPBACK, public_address, remember_address
from config.cli import roles
from config.cli.console import CommandError
from config.cli.console import gettext as _
from config.cli.database import prepare_database
from config.cli.processes import Supervisor
from config.environment import is_on


def serve(arguments: Namespace) -> None:
    _run(arguments.port, with_demo=False)


def demo(arguments: Namespace) -> None:
    if is_on("LAKMUS_PRODUCTION"):
        raise CommandError(_("The demo adds accounts, so it does not run in production."))
    _run(arguments.port, with_demo=True)


def _run(port: int, with_demo: bool) -> None:
    with roles.listen(port) as listener, Supervisor() as supervisor:
        port = listener.getsockname()[1]
        prepare_database()
        remember_address(f"http://{LOOPBACK}:{port}")
        supervisor.start("worker", *roles.worker_command())
        supervisor.start("scheduler", *roles.SCHEDULER)
        roles.collect_static_files()
        sign_ins = _load_demo(supervisor) if with_demo else []
        if supervisor.is_stopping:
            return
        supervisor.start("web", *roles.web_command(listener), sockets=[listener.fileno()])
        if supervisor.run_until(lambda: _is_ready(port)):
            running = _("Lakmus is running at %s (Ctrl-C stops it)") % f"{public_address()}/"
            print("\n".join([running, *sign_ins]), flush=True)
            supervisor.run_until(lambda: False)


def _is_ready(port: int) -> bool:
    with closing(HTTPConnection(LOOPBACK, port, timeout=1)) as connection:
        try:
            connection.request("GET", "/livez")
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
