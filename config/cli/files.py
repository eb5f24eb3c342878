"""`read` and `rate`, which need no database."""

import sys
from argparse import Namespace
from collections.abc import Callable
from io import BytesIO
from pathlib import Path

import pandas as pd

from companies.statements.frames import (
    Statements,
    map_distinct,
    with_inherited_industries,
)
from companies.statements.periods import period_code
from config import exports
from config.cli.arguments import FORMATS
from config.cli.console import CommandError
from config.cli.console import gettext as _
from config.cli.inputs import blaming, load_settings, load_statements, load_whole_history
from config.cli.table import write_table
from diagnostics.methods.diagnosis import diagnose
from diagnostics.methods.results import RESULT_NAMES, WHOLE_NUMBER_RESULTS

_DESCRIPTION = ["company", "name", "industry", "period"]
_WRITERS: dict[str, Callable[[pd.DataFrame, BytesIO], None]] = {
    "table": write_table,
    "csv": exports.write_csv,
    "json": exports.write_json,
    "xlsx": exports.write_xlsx,
}


def read(arguments: Namespace) -> None:
    settled = load_statements(arguments, load_settings(arguments))
    statements = Statements.concat([settled.filings, settled.support]).in_order()
    described = with_inherited_industries(statements.filings)[_DESCRIPTION]
    _write(pd.concat([described, statements.items()], axis="columns"), "csv", None)


def rate(arguments: Namespace) -> None:
    kind = output_format(arguments, FORMATS)
    if kind == "xlsx" and arguments.output is None and sys.stdout.isatty():
        raise CommandError(_("A workbook cannot be shown in a terminal. Add --output FILE."))
    guard_inputs(arguments)
    methodology = load_settings(arguments)
    results = diagnose(load_whole_history(arguments, methodology), methodology).results
    table = results.loc[
        ~results["stands_in"], [*_DESCRIPTION, *methodology.catalogue, *RESULT_NAMES]
    ]
    _write(table.astype(dict.fromkeys(WHOLE_NUMBER_RESULTS, "Int64")), kind, arguments.output)


def output_format(arguments: Namespace, formats: tuple[str, ...]) -> str:
    extension = arguments.output.suffix[1:].lower() if arguments.output else ""
    return arguments.format or (extension if extension in formats else "table")


def guard_inputs(arguments: Namespace) -> None:
    output: Path | None = arguments.output
    if output is None:
        return
    if output.resolve() in (path.resolve() for path in (*arguments.files, *arguments.peers)):
        raise CommandError(_("The output would overwrite the statements. Name another file."))
    outcomes: Path | None = getattr(arguments, "outcomes", None)
    if outcomes and output.resolve() == outcomes.resolve():
        raise CommandError(_("The output would overwrite the outcomes. Name another file."))


def deliver(content: bytes | memoryview, output: Path | None) -> None:
    if output is None:
        sys.stdout.buffer.write(content)
        return
    with blaming(output):
        output.write_bytes(content)


def _write(table: pd.DataFrame, kind: str, output: Path | None) -> None:
    content = BytesIO()
    periods = map_distinct(table["period"], period_code).astype("str")
    _WRITERS[kind](table.assign(period=periods), content)
    deliver(content.getbuffer(), output)
