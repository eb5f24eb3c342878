"""Reads the sheets of one file into statements, whatever their layout."""

from collections.abc import Sequence
from dataclasses import replace

from companies.readers.drafts import Document
from companies.readers.limits import MAX_FORM_ROWS, TOO_LARGE
from companies.readers.options import ReadOptions
from companies.readers.printed_forms.printout import looks_like_form, read_forms, unused_sheet
from companies.readers.reading import Reading
from companies.readers.sheet import Sheet
from companies.readers.tables.layout import NO_TABLE, with_likeliest_header
from companies.readers.tables.long import read_long
from companies.readers.tables.rows import Table
from companies.readers.tables.stacks import tables_in, upright
from companies.readers.tables.wide import read_wide
from companies.statements.notices import UnreadableFileError, refusal
from companies.statements.notices import gettext_noop as _


def read_sheets(sheets: Sequence[Sheet], options: ReadOptions) -> list[Reading | Document]:
    tables, others = [], []
    for sheet in filter(len, sheets):
        try:
            for part, layout in list(tables_in(upright(sheet), options)):
                read = read_long if layout.kind == "long" else read_wide
                tables.append(read(Table(part, layout, options)))
        except UnreadableFileError as error:
            if error.notice.code == TOO_LARGE:
                raise
            if error.notice.code not in NO_TABLE:
                raise with_likeliest_header(sheet, options, error) from error
            others.append((sheet, error))

    forms = [sheet for sheet, _error in others if looks_like_form(sheet, options)]
    candidates = [
        sheet for sheet, _error in others if sheet in forms or len(sheet) <= MAX_FORM_ROWS
    ]
    document = read_forms(candidates, options) if forms else None
    if document:
        return [*tables, document]
    if tables:
        unread = [unused_sheet(sheet.name) for sheet, _error in others]
        return [replace(tables[0], notices=[*unread, *tables[0].notices]), *tables[1:]]
    if others:
        sheet, cause = max(others, key=lambda pair: len(pair[0]) * len(pair[0].columns))
        raise with_likeliest_header(sheet, options, cause)
    raise refusal("empty", _("The file is empty."))
