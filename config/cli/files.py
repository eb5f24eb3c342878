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
from config.cli.inputs import blaming, load_settings, load_statements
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
    output: Path | None = arguments.output
    extension = output.suffix[1:].lower() if output else ""
    kind = arguments.format or (extension if extension in FORMATS else "table")
    if kind == "xlsx" and output is None and sys.stdout.isatty():
        raise CommandError(_("A workbook cannot be shown in a terminal. Add --output FILE."))
    if output and output.resolve() in (
        path.resolve() for path in (*arguments.files, *arguments.peers)
    ):
        raise CommandError(_("The output would overwrite the statements. Name another file."))
    methodology = load_settings(arguments)
    settled = load_statements(arguments, methodology)
    everything = Statements.concat(
        [each for each in (settled.filings, settled.support, settled.restating) if len(each)]
    )
    results = diagnose(everything, methodology).results
    table = results.loc[
        ~results["stands_in"], [*_DESCRIPTION, *methodology.catalogue, *RESULT_NAMES]
    ]
    _write(table.astype(dict.fromkeys(WHOLE_NUMBER_RESULTS, "Int64")), kind, output)


def _write(table: pd.DataFrame, kind: str, output: Path | None) -> None:
    content = BytesIO()
    periods = map_distinct(table["period"], period_code).astype("str")
    _WRITERS[kind](table.assign(period=periods), content)
    if output is None:
        sys.stdout.buffer.write(content.getbuffer())
        return
    with blaming(output):
        output.write_bytes(content.getbuffer())
