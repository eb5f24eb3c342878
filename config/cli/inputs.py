"""Loads the files that the commands are given, and reports what is wrong with them."""

from argparse import Namespace
from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from dataclasses import replace
from functools import partial
from itertools import chain
from pathlib import Path
from typing import TypeVar

from companies.readers.files import read_files
from companies.readers.headers import parse_mapping
from companies.readers.limits import check_file_size
from companies.readers.options import ANY_SHAPE, Flows, ReadOptions
from companies.readers.reading import Reading
from companies.statements.checks import doubt_notices
from companies.statements.comparatives import Settled, settle
from companies.statements.frames import (
    SLOT,
    Statements,
    is_among,
    with_latest_names,
)
from companies.statements.notices import Level, Notice, UnreadableFileError, by_place
from companies.statements.quarters import to_year_to_date
from config.cli.console import CommandError, complain
from config.cli.console import gettext as _
from diagnostics.methods.methodology import ANY_GROUP, BenchmarkUse, Methodology
from diagnostics.methods.mistakes import MistakeError
from diagnostics.methods.settings.benchmarks import PRESETS
from diagnostics.methods.settings.documents import MAX_BYTES, load_benchmark, load_methodology
from diagnostics.methods.settings.validation import validate

Loaded = TypeVar("Loaded")
_WARNINGS_OF_A_KIND = 20


def load_settings(arguments: Namespace) -> Methodology:
    path: Path | None = arguments.methodology
    methodology = _load(path, load_methodology) if path else Methodology()
    if named := getattr(arguments, "benchmark", None):
        benchmark = PRESETS.get(named) or _load(Path(named), load_benchmark)
        use = BenchmarkUse(ANY_GROUP, benchmark, always=True)
        own = tuple(methodology.own_indicators)
        methodology = replace(methodology, indicators=own, benchmarks=(use,))
        with reporting_file_errors(named):
            validate(methodology)
    return methodology


def _load(path: Path, load: Callable[[bytes], Loaded]) -> Loaded:
    with reporting_file_errors(path), path.open("rb") as file:
        return load(file.read(MAX_BYTES + 1))


@contextmanager
def reporting_file_errors(path: Path | str) -> Iterator[None]:
    """Turn an error about a file into a one-line `CommandError` that names it."""
    try:
        yield
    except OSError as error:
        raise CommandError(f"{path}: {error.strerror}") from error
    except MistakeError as error:
        raise CommandError(f"{path}: {error.message(_)}" if path else error.message(_)) from error
    except UnreadableFileError as error:
        advice = " " + _("Use --%s.") % error.option if error.option else ""
        raise CommandError(_describe(error.notice.in_file(str(path))) + advice) from error


def load_statements(arguments: Namespace, methodology: Methodology) -> Settled:
    indicators = frozenset(methodology.catalogue)
    with reporting_file_errors(""):
        mappings = {ANY_SHAPE: parse_mapping(arguments.map, indicators)} if arguments.map else {}
        options = ReadOptions.from_text(vars(arguments) | {"mappings": mappings}, indicators)
        reading = _read(arguments.files, options)
        own = reading.statements.filings["company"]
        if arguments.peers:
            reading = _with_peers(reading, _read(arguments.peers, options))
        statements, notices = reading.statements, reading.notices
        if options.flows is Flows.QUARTER:
            statements, gaps = to_year_to_date(statements)
            notices = [*notices, *gaps]
            if not len(statements):
                raise UnreadableFileError(gaps[0])
    filings = with_latest_names(statements.filings).assign(
        monitored=is_among(statements.filings["company"], own)
    )
    settled = settle(Statements(filings, statements.amounts))
    _report(chain(notices, doubt_notices(settled)))
    return settled


def load_whole_history(arguments: Namespace, methodology: Methodology) -> Statements:
    settled = load_statements(arguments, methodology)
    return Statements.concat(
        [each for each in (settled.filings, settled.support, settled.restating) if len(each)]
    )


def _read(paths: list[Path], options: ReadOptions) -> Reading:
    return read_files(
        [(str(path), partial(file_content, path)) for path in paths], options, strict=True
    )


def _with_peers(own: Reading, peers: Reading) -> Reading:
    """Add the peers' filings. As on the server, they do not replace a monitored company's."""
    both = Reading.concat([own, peers])
    kept = both.statements.take(~both.statements.filings.duplicated(SLOT).to_numpy())
    return replace(both, statements=kept.in_order())


def file_content(path: Path) -> bytes:
    with reporting_file_errors(path):
        check_file_size(path.stat().st_size)
        return path.read_bytes()


def _describe(notice: Notice) -> str:
    subject = " ".join(filter(None, (notice.company, notice.period)))
    return ": ".join(filter(None, (notice.place.describe(_), subject, notice.message(_))))


def _report(notices: Iterable[Notice]) -> None:
    """Print every skipped row and the first warnings of each kind, and count the rest."""
    labels = {
        Level.SKIPPED: _("warning: skipped"),
        Level.WARNING: _("warning"),
        Level.INFO: _("note"),
    }
    seen: Counter[str] = Counter()
    kinds: dict[str, list[Notice]] = defaultdict(list)
    skipped = []
    for notice in notices:
        if notice.level is Level.SKIPPED:
            skipped.append(notice)
            continue
        seen[notice.code] += 1
        kind = kinds[notice.code]
        kind.append(notice)
        # A large file may have millions, of which only the first are kept.
        if len(kind) > 50 * _WARNINGS_OF_A_KIND:
            kind[:] = by_place(kind)[:_WARNINGS_OF_A_KIND]
    firsts = (by_place(kind)[:_WARNINGS_OF_A_KIND] for kind in kinds.values())
    for notice in by_place(chain(skipped, *firsts)):
        complain(f"{labels[notice.level]}: {_describe(notice)}")
    for code, count in seen.items():
        if count > _WARNINGS_OF_A_KIND:
            more = {"kind": code, "count": count - _WARNINGS_OF_A_KIND}
            complain(_("warning: %(count)s more of the kind “%(kind)s”") % more)
