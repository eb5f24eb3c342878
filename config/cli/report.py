"""The `report` command, which needs Django's translations, but no model, database or home."""

import os
import sys
from argparse import Namespace
from contextlib import redirect_stderr
from io import StringIO
from pathlib import Path

from django.apps import apps
from django.conf import settings
from django.utils import translation

from companies.statements.frames import Statements
from config.cli.console import LANGUAGE, LOCALE_FOLDER, CommandError, printable
from config.cli.files import deliver, guard_inputs
from config.cli.inputs import load_settings, load_whole_history
from diagnostics.methods.methodology import Methodology
from diagnostics.reports.naming import file_name
from diagnostics.reports.refusals import RefusedError


def report(arguments: Namespace) -> None:
    guard_inputs(arguments)
    methodology = load_settings(arguments)
    # Held back, so that the cause of a failure is not lost among them.
    with redirect_stderr(StringIO()) as warnings:
        statements = _read(arguments, methodology)
    _prepare_django()
    from diagnostics.reports.diagnosis.unstored import as_pdf, open_dossier

    period = arguments.as_of or ""
    try:
        with translation.override(LANGUAGE):
            dossier = open_dossier(statements, methodology, arguments.company, period)
    except RefusedError as refusal:
        raise CommandError(str(refusal)) from refusal
    with translation.override(arguments.language):
        content = as_pdf(dossier)
    name = file_name("diagnosis", dossier.company.identifier, dossier.period, arguments.language)
    output = arguments.output or Path(name)
    deliver(content, output)
    sys.stderr.write(warnings.getvalue())
    print(printable(str(output)))


def _read(arguments: Namespace, methodology: Methodology) -> Statements:
    """Load the statements. `--company` also names an unnamed form, but never rows with names."""
    try:
        return load_whole_history(Namespace(**vars(arguments) | {"company": ""}), methodology)
    except CommandError as error:
        if getattr(error.__cause__, "option", "") != "company":
            raise
    return load_whole_history(arguments, methodology)


def _prepare_django() -> None:
    if apps.ready:
        return
    zone = os.environ.get("LAKMUS_TIME_ZONE") or "UTC"
    settings.configure(LOCALE_PATHS=[LOCALE_FOLDER], TIME_ZONE=zone)
    apps.populate([])
