"""Reads whole files. The reader is chosen by content, never by the file's name."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace
from functools import partial

from companies.readers import limits
from companies.readers.drafts import Document, read_documents
from companies.readers.formats import archives, ods, xlsx
from companies.readers.formats.delimited import read_delimited
from companies.readers.formats.encodings import to_utf8
from companies.readers.formats.parquet import read_parquet
from companies.readers.formats.register_json import read_register_json
from companies.readers.formats.rosstat import is_rosstat, read_rosstat
from companies.readers.formats.tax_xml import is_markup, read_tax_xml
from companies.readers.formats.xls import read_xls
from companies.readers.options import ReadOptions
from companies.readers.reading import Reading
from companies.readers.sheet import Sheet
from companies.readers.sheets import read_sheets
from companies.statements.duplicates import without_duplicates
from companies.statements.industries import foreign_codes
from companies.statements.notices import Level, Notice, Place, UnreadableFileError, refusal
from companies.statements.notices import gettext_noop as _

_OLD_OFFICE_MARK, _PARQUET_MARK = b"\xd0\xcf\x11\xe0", b"PAR1"
_DAMAGED_WORKBOOK = _("The workbook is damaged or has a password. Save it again as xlsx or CSV.")
_DAMAGED_ZIP = _("The zip or the workbook is damaged or cut short.")

NamedFile = tuple[str, Callable[[], bytes]]
Part = Reading | Document


def read_file(content: bytes, options: ReadOptions) -> Reading:
    return read_files([("", lambda: content)], options)


def read_files(files: Sequence[NamedFile], options: ReadOptions, strict: bool = False) -> Reading:
    """Read files into sorted statements, one per company and period, plus comparatives.

    Among several files an unreadable one is listed and passed over, unless `strict`. Raises
    `UnreadableFileError` if nothing can be read, a limit is passed, or a question needs an answer.
    """
    reader = _Reader(options)
    parts = reader.read_all(files, depth=0, strict=strict)
    readings = [part for part in parts if isinstance(part, Reading)]
    if documents := [part for part in parts if isinstance(part, Document)]:
        readings.append(read_documents(documents, options))
    reading = Reading.concat(readings, reader.notices)
    if not len(reading.statements):
        raise _nothing_read(reading.notices)
    statements, duplicates = without_duplicates(reading.statements)
    notices = [*reading.notices, *duplicates, *foreign_codes(statements.filings)]
    return Reading(statements.in_order(), notices, reading.sources)


def read_cells(content: bytes, encoding: str | None = None) -> list[Sheet]:
    """Return the visible sheets of a workbook or text file, for a table of something else."""
    limits.check_file_size(len(content))
    if not content.startswith((*archives.MARKS, _OLD_OFFICE_MARK)):
        utf8, _notices = to_utf8(content, encoding)
        return [read_delimited(utf8)] if utf8.strip() else []
    with _damage_as("bad_workbook", _DAMAGED_WORKBOOK):
        if content.startswith(_OLD_OFFICE_MARK):
            contents = read_xls(content)
        elif ods.CONTENT_PART in (archive := archives.Allowance().open(content)).namelist():
            contents = ods.read_ods(archive)
        else:
            contents = xlsx.read_xlsx(content, archive)
        return [sheet for sheet in contents if isinstance(sheet, Sheet)]


def _nothing_read(notices: Iterable[Notice]) -> UnreadableFileError:
    for notice in notices:
        if notice.level is Level.SKIPPED:
            return UnreadableFileError(notice)
    return refusal("empty", _("The file has no rows of statements."))


@contextmanager
def _damage_as(code: str, template: str) -> Iterator[None]:
    """Turn any parser failure into a refusal: damage can raise anything, even a Rust panic."""
    try:
        yield
    except (UnreadableFileError, KeyboardInterrupt, SystemExit):
        raise
    except BaseException as error:
        raise refusal(code, template) from error


class _Reader:
    def __init__(self, options: ReadOptions) -> None:
        self.options, self.allowance = options, archives.Allowance()
        self.notices: list[Notice] = []

    def read_all(self, files: Sequence[NamedFile], depth: int, strict: bool = False) -> list[Part]:
        parts, refusals = [], []
        for name, load in files:
            try:
                parts += self._read(name, load(), depth)
            except UnreadableFileError as error:
                error.notice = error.notice.in_file(name)
                is_question = error.option not in ("", "map")
                if strict or is_question or error.notice.code == limits.TOO_LARGE:
                    raise
                refusals.append(error)
        if not parts:
            raise refusals[0] if refusals else refusal("empty", _("The file is empty."))
        self.notices += [error.notice for error in refusals]
        return parts

    def _read(self, name: str, content: bytes, depth: int) -> list[Part]:
        limits.check_file_size(len(content))
        if content.startswith(archives.MARKS):
            with _damage_as("bad_zip", _DAMAGED_ZIP):
                archive = self.allowance.open(content)
            inside = set(archive.namelist())
            if xlsx.WORKBOOK_PART in inside:
                return self._read_workbook(name, xlsx.read_xlsx(content, archive))
            if {ods.CONTENT_PART, "mimetype"} <= inside:
                return self._read_workbook(name, ods.read_ods(archive))
            if "[Content_Types].xml" in inside:
                raise refusal(
                    "bad_workbook", _("This document is not an xlsx workbook. Save it as one.")
                )
            if depth >= limits.MAX_ZIP_NESTING:
                raise limits.too_deep(limits.MAX_ZIP_NESTING)
            unpack = _damage_as("bad_zip", _DAMAGED_ZIP)(archive.read)
            members = self.allowance.members(archive)
            prefix = f"{name}/" if name else ""
            return self.read_all([(prefix + n, partial(unpack, m)) for n, m in members], depth + 1)
        if content.startswith(_OLD_OFFICE_MARK):
            return self._read_workbook(name, read_xls(content))
        if content.startswith(_PARQUET_MARK):
            with _damage_as("bad_parquet", _("The Parquet file is damaged or cut short.")):
                sheet = read_parquet(content)
            return self._keep(name, read_sheets([sheet], self.options), [])
        utf8, notices = to_utf8(content, self.options.encoding)
        return self._keep(name, self._read_text(utf8), notices)

    def _read_workbook(self, name: str, contents: Iterator[Sheet | str]) -> list[Part]:
        with _damage_as("bad_workbook", _DAMAGED_WORKBOOK):
            found = list(contents)
        template = _("The sheet is hidden, so it was not read.")
        hidden = [
            Notice(Level.WARNING, "hidden_sheet", template, {}, Place(s))
            for s in found
            if isinstance(s, str)
        ]
        return self._keep(
            name, read_sheets([s for s in found if isinstance(s, Sheet)], self.options), hidden
        )

    def _read_text(self, utf8: bytes) -> list[Part]:
        opening = utf8[:4096].lstrip()
        if not opening and not utf8.strip():
            raise refusal("empty", _("The file is empty."))
        is_json = opening[:1] in (b"[", b"{") and opening[1:].lstrip()[:1] in b'[]{}"'
        if is_json or is_markup(opening):
            limits.check_file_size(len(utf8), limits.MAX_DOCUMENT_BYTES)
            return [(read_register_json if is_json else read_tax_xml)(utf8, self.options)]
        if is_rosstat(utf8):
            return [read_rosstat(utf8, self.options)]
        return read_sheets([read_delimited(utf8)], self.options)

    def _keep(self, name: str, parts: list[Part], notices: list[Notice]) -> list[Part]:
        if not any(len(p.statements) if isinstance(p, Reading) else p.drafts for p in parts):
            raise _nothing_read(notice for part in parts for notice in part.notices)
        parts[0] = replace(parts[0], notices=[*notices, *parts[0].notices])
        return [part.of_file(name) for part in parts]
