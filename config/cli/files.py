"""The `read` and `rate` commands, which need no database."""

import sys
from argparse import Namespace
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import partial
from pathlib import Path
from typing import BinaryIO

import pandas as pd

from companies.common.tables import frame_files
from companies.statements.frames import (
    Statements,
    map_distinct,
    with_inherited_industries,
)
from companies.statements.periods import period_code
from config.cli.arguments import FORMATS
from config.cli.console import CommandError
from config.cli.console import gettext as _
from config.cli.forking import forked_map, usable_cores
from config.cli.inputs import (
    load_settings,
    load_statements,
    load_whole_history,
    reporting_file_errors,
)
from config.cli.table import write_table
from diagnostics.methods.diagnosis import diagnose
from diagnostics.methods.results import RESULT_NAMES, WHOLE_NUMBER_RESULTS

_DESCRIPTION = ["company", "name", "industry", "period"]
_FILINGS_WORTH_FORKING = 10_000
_WRITERS: dict[str, Callable[[pd.DataFrame, BinaryIO], None]] = {
    "table": write_table,
    "csv": frame_files.write_csv,
    "json": frame_files.write_json,
    "xlsx": frame_files.write_xlsx,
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
    statements = load_whole_history(arguments, methodology)
    processes = usable_cores() if len(statements) >= _FILINGS_WORTH_FORKING else 1
    forked = partial(forked_map, processes=processes)
    results = diagnose(statements, methodology, map_groups=forked).results
    table = results[[*_DESCRIPTION, *methodology.catalogue, *RESULT_NAMES]]
    if results["stands_in"].any():
        table = table[~results["stands_in"]]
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
    with _opened(output) as file:
        file.write(content)


@contextmanager
def _opened(output: Path | None) -> Iterator[BinaryIO]:
    if output is None:
        yield sys.stdout.buffer
        return
    with reporting_file_errors(output), output.open("wb") as file:
        yield file


def _write(table: pd.DataFrame, kind: str, output: Path | None) -> None:
    table = table.assign(period=map_distinct(table["period"], period_code))
    with _opened(output) as file:
        _WRITERS[kind](table, file)
