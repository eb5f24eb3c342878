"""A reader's result: the statements, what was wrong, and how the file was understood."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace

from companies.statements.frames import Statements
from companies.statements.notices import Notice, UnreadableFileError
from companies.statements.notices import gettext_noop as _

KINDS = {
    "wide": _("A table with a column for each line"),
    "named": _("A table with a column for each year and line"),
    "long": _("A table with a row for each line"),
    "form": _("A printout of the forms"),
    "rosstat": _("Rosstat's open data"),
    "xml": _("The tax service's XML"),
    "json": _("The state register's JSON"),
    "unknown": _("Columns of the file"),
}


@dataclass(frozen=True)
class Heading:
    """A column's header, or a line's name in a long table. `key` is empty if it was not used."""

    text: str
    stem: str
    key: str
    example: str


@dataclass(frozen=True)
class Source:
    """One table or document. Tables with the same headers have the same `shape`."""

    kind: str
    file: str = ""
    sheet: str = ""
    units: list[str] = field(default_factory=list)
    shape: str = ""
    headings: list[Heading] = field(default_factory=list)


@dataclass(frozen=True)
class Reading:
    statements: Statements
    notices: list[Notice]
    sources: list[Source]

    @classmethod
    def concat(cls, parts: Sequence["Reading"], notices: Sequence[Notice] = ()) -> "Reading":
        return cls(
            Statements.concat([part.statements for part in parts]),
            [*notices, *(notice for part in parts for notice in part.notices)],
            [source for part in parts for source in part.sources],
        )

    def of_file(self, name: str) -> "Reading":
        return Reading(
            replace(self.statements, filings=self.statements.filings.assign(file=name)),
            [notice.in_file(name) for notice in self.notices],
            [replace(source, file=name) for source in self.sources],
        )


class UnreadableTableError(UnreadableFileError):
    """A refusal that another column mapping might lift, so it carries the table's headings."""

    def __init__(self, cause: UnreadableFileError, source: Source) -> None:
        super().__init__(cause.notice, cause.option)
        self.source = source
