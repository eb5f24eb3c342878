"""Reading whole files. The reader is chosen by content, never by the file's name."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from companies.readers.delimited import read_delimited
from companies.readers.encodings import decode
from companies.readers.limits import check_file_size
from companies.readers.options import ReadOptions
from companies.readers.sheet import Sheet
from companies.readers.wide import read_wide
from companies.readers.workbook import read_workbook
from companies.statements.duplicates import without_duplicates
from companies.statements.frames import Statements
from companies.statements.identities import mismatches
from companies.statements.industries import DIVISIONS, NO_EDITION
from companies.statements.notices import Level, Notice, UnreadableFileError, refusal
from companies.statements.notices import gettext_noop as _

_ZIP_MARK = b"PK\x03\x04"
_OLD_OFFICE_MARK = b"\xd0\xcf\x11\xe0"
_NOT_STATEMENTS = {"no_table", "no_company_column"}


@dataclass(frozen=True)
class Reading:
    statements: Statements
    notices: list[Notice]


def read_file(content: bytes, options: ReadOptions) -> Reading:
    """A file's statements, one for each company and period, in order."""
    return combine([read_rows(content, options)])


def read_rows(content: bytes, options: ReadOptions) -> Reading:
    """Every good row of a file, duplicates included. Raises `UnreadableFileError` if none is."""
    sheets, notices = _sheets(content, options)
    parts, passed_over = [], []
    for sheet in sheets:
        try:
            statements, sheet_notices = read_wide(sheet, options)
        except UnreadableFileError as error:
            if error.notice.code not in _NOT_STATEMENTS:
                raise
            passed_over.append(error)
        else:
            parts.append(statements)
            notices += sheet_notices
    if passed_over and not parts:
        raise passed_over[0]
    if not any(parts):
        skipped = [notice for notice in notices if notice.level is Level.SKIPPED]
        if skipped:
            raise UnreadableFileError(skipped[0])
        raise refusal("empty", _("The file has no rows of statements."))
    template = _("The sheet has no table of statements, so it was not read.")
    notices += [
        Notice(Level.WARNING, "unused_sheet", template, {}, error.notice.place)
        for error in passed_over
    ]
    return Reading(Statements.concat(parts), notices)


def combine(readings: Sequence[Reading]) -> Reading:
    """Join what several files gave, settle duplicates, and check the result."""
    statements = Statements.concat([reading.statements for reading in readings])
    statements, duplicates = without_duplicates(statements)
    statements = statements.in_order()
    notices = [
        *(notice for reading in readings for notice in reading.notices),
        *duplicates,
        *_foreign_industry_codes(statements),
        *mismatches(statements),
    ]
    return Reading(statements, sorted(notices, key=lambda n: (n.place.sheet, n.place.row or 0)))


def labelled(reading: Reading, file_name: str) -> Reading:
    """Put the file's name before each sheet's, to tell apart rows from several files."""

    def label(sheet: str) -> str:
        return f"{file_name}: {sheet}" if sheet else file_name

    filings = reading.statements.filings
    return Reading(
        replace(reading.statements, filings=filings.assign(sheet=filings["sheet"].map(label))),
        [replace(n, place=replace(n.place, sheet=label(n.place.sheet))) for n in reading.notices],
    )


def _sheets(content: bytes, options: ReadOptions) -> tuple[list[Sheet], list[Notice]]:
    check_file_size(len(content))
    if content.startswith(_OLD_OFFICE_MARK):
        raise refusal(
            "old_workbook",
            _("This is an old or a password-protected workbook. Save it as a plain xlsx."),
        )
    if content.startswith(_ZIP_MARK):
        sheets, notices = read_workbook(content)
        return [sheet for sheet in sheets if len(sheet)], notices
    text, notices = decode(content, options.encoding)
    if not text.strip():
        raise refusal("empty", _("The file is empty."))
    return [read_delimited(text)], notices


def _foreign_industry_codes(statements: Statements) -> Iterator[Notice]:
    filings = statements.filings[statements.filings["edition"] != NO_EDITION]
    used = set(zip(filings["edition"].tolist(), filings["industry"].str[:2].tolist(), strict=True))
    foreign = sorted(used - DIVISIONS.keys())
    for edition in sorted({edition for edition, _division in foreign}):
        yield Notice(
            Level.WARNING,
            "foreign_industry",
            _(
                "Edition %(edition)s of the industry codes has no division %(divisions)s. "
                "If the file uses the other edition, import it again and say so."
            ),
            {"edition": edition, "divisions": ", ".join(d for e, d in foreign if e == edition)},
        )
