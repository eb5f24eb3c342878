"""The `lakmus` command. Each command imports what it needs, so that help comes at once."""

import os
import sys
from collections.abc import Sequence
from importlib import import_module

from config.cli.arguments import COMMANDS, build_parser
from config.cli.console import CommandError, complain
from config.garbage import collect_garbage_rarely


def main(argv: Sequence[str] | None = None) -> int:
    collect_garbage_rarely()
    argv = sys.argv[1:] if argv is None else argv
    if argv[:1] == ["manage"]:
        return _django_command(argv[1:])
    arguments = build_parser().parse_args(argv)
    module, _dot, function = arguments.handler.rpartition(".")
    try:
        getattr(import_module(f"config.cli.{module}"), function)(arguments)
        sys.stdout.flush()
    except CommandError as error:
        complain(str(error))
        return 1
    except BrokenPipeError:
        # The reader of a pipe, such as `head`, has seen enough.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
    except KeyboardInterrupt:
        return 130
    return 0


def manage(argv: Sequence[str]) -> int:
    """Run a `lakmus` command, or else one of Django's, for `manage.py`."""
    if argv and argv[0].replace("_", "-") in COMMANDS:
        return main([argv[0].replace("_", "-"), *argv[1:]])
    if list(argv) in ([], ["help"], ["--help"], ["-h"]):
        build_parser().print_help()
    return _django_command(argv)


def _django_command(argv: Sequence[str]) -> int:
    os.environ.setdefault("DJANGO_SETTINGS_MODULE", "config.settings")
    from django.core.management import execute_from_command_line

    execute_from_command_line(["lakmus manage", *argv])
    return 0
