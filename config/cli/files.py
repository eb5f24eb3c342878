"""`read` and `rate`, which need no database."""

import sys
from argparse import Namespace
from collections import Counter
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import replace
from io import BytesIO
from pathlib import Path
from typing import TypeVar

import pandas as pd

from companies.readers.files import Reading, combine, labelled, read_rows
from companies.readers.limits import check_file_size
from companies.readers.options import ReadOptions
from companies.statements.frames import (
    Statements,
    map_distinct,
    with_inherited_industries,
    with_latest_names,
)
from companies.statements.notices import Level, Notice, UnreadableFileError
from companies.statements.periods import period_code
from config import exports
from config.cli.arguments import FORMATS
from config.cli.console import CommandError, complain
from config.cli.console import gettext as _
from config.cli.table import write_table
from diagnostics.methods.benchmarks import PRESETS
from diagnostics.methods.diagnosis import diagnose
from diagnostics.methods.documents import MAX_BYTES, load_benchmark, load_methodology
from diagnostics.methods.methodology import ANY_GROUP, BenchmarkUse, Methodology
from diagnostics.methods.mistakes import MistakeError
from diagnostics.methods.results import RESULT_NAMES, WHOLE_NUMBER_RESULTS
from diagnostics.methods.validation import validate

Loaded = TypeVar("Loaded")
_DESCRIPTION = ["company", "name", "industry", "period"]
_WARNINGS_OF_A_KIND = 20
_WRITERS: dict[str, Callable[[pd.DataFrame, BytesIO], None]] = {
    "table": write_table,
    "csv": exports.write_csv,
    "json": exports.write_json,
    "xlsx": exports.write_xlsx,
}


def read(arguments: Namespace) -> None:
    statements = _read_files(arguments, _methodology(arguments))
    described = with_inherited_industries(statements.filings)[_DESCRIPTION]
    _write(pd.concat([described, statements.items()], axis="columns"), "csv", None)


def rate(arguments: Namespace) -> None:
    output: Path | None = arguments.output
    extension = output.suffix[1:].lower() if output else ""
    kind = arguments.format or (extension if extension in FORMATS else "table")
    if kind == "xlsx" and output is None and sys.stdout.isatty():
        raise CommandError(_("A workbook cannot be shown in a terminal. Add --output FILE."))
    if output and output.resolve() in (path.resolve() for path in arguments.files):
        raise CommandError(_("The output would overwrite the statements. Name another file."))
    methodology = _methodology(arguments)
    results = diagnose(_read_files(arguments, methodology), methodology).results
    table = results[[*_DESCRIPTION, *methodology.catalogue, *RESULT_NAMES]]
    _write(table.astype(dict.fromkeys(WHOLE_NUMBER_RESULTS, "Int64")), kind, output)


def _methodology(arguments: Namespace) -> Methodology:
    path: Path | None = arguments.methodology
    methodology = _load(path, load_methodology) if path else Methodology()
    if named := getattr(arguments, "benchmark", None):
        benchmark = PRESETS.get(named) or _load(Path(named), load_benchmark)
        use = BenchmarkUse(ANY_GROUP, benchmark, always=True)
        methodology = replace(methodology, benchmarks=(use,))
        with _blaming(named):
            validate(methodology)
    return methodology


def _load(path: Path, load: Callable[[bytes], Loaded]) -> Loaded:
    with _blaming(path), path.open("rb") as file:
        return load(file.read(MAX_BYTES + 1))


@contextmanager
def _blaming(path: Path | str) -> Iterator[None]:
    """Turn what is wrong with a file into the command's one line."""
    try:
        yield
    except OSError as error:
        raise CommandError(f"{path}: {error.strerror}") from error
    except MistakeError as error:
        raise CommandError(f"{path}: {error.message(_)}") from error
    except UnreadableFileError as error:
        advice = " " + _("Use --%s.") % error.option if error.option else ""
        raise CommandError(f"{path}: {_describe(error.notice)}{advice}") from error


def _read_files(arguments: Namespace, methodology: Methodology) -> Statements:
    options = ReadOptions.from_text(vars(arguments), frozenset(methodology.catalogue))
    readings = [_read_one(path, options) for path in arguments.files]
    if len(readings) > 1:
        readings = [
            labelled(r, str(path)) for r, path in zip(readings, arguments.files, strict=True)
        ]
    reading = combine(readings)
    _report(reading.notices)
    return Statements(with_latest_names(reading.statements.filings), reading.statements.amounts)


def _read_one(path: Path, options: ReadOptions) -> Reading:
    with _blaming(path):
        check_file_size(path.stat().st_size)
        return read_rows(path.read_bytes(), options)


def _describe(notice: Notice) -> str:
    subject = " ".join(filter(None, (notice.company, notice.period)))
    return ": ".join(filter(None, (notice.place.describe(_), subject, notice.message(_))))


def _report(notices: list[Notice]) -> None:
    """Every skipped row is named. Warnings of one kind are counted once there are many."""
    labels = {
        Level.SKIPPED: _("warning: skipped"),
        Level.WARNING: _("warning"),
        Level.INFO: _("note"),
    }
    seen: Counter[str] = Counter()
    for notice in notices:
        seen[notice.code] += notice.level is Level.WARNING
        if seen[notice.code] <= _WARNINGS_OF_A_KIND:
            complain(f"{labels[notice.level]}: {_describe(notice)}")
    for code, count in seen.items():
        if count > _WARNINGS_OF_A_KIND:
            more = {"kind": code, "count": count - _WARNINGS_OF_A_KIND}
            complain(_("warning: %(count)s more of the kind “%(kind)s”") % more)


def _write(table: pd.DataFrame, kind: str, output: Path | None) -> None:
    content = BytesIO()
    periods = map_distinct(table["period"], period_code).astype("str")
    _WRITERS[kind](table.assign(period=periods), content)
    if output is None:
        sys.stdout.buffer.write(content.getbuffer())
        return
    with _blaming(output):
        output.write_bytes(content.getbuffer())
