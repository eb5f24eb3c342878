"""Gathers the filings that documents give one at a time, to complete them together."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace
from math import nan

import numpy as np
import pandas as pd

from companies.readers.numbers import LARGEST_AMOUNT
from companies.readers.options import ReadOptions
from companies.readers.reading import Reading, Source
from companies.readers.sheet import clean_text
from companies.statements.completion import complete
from companies.statements.frames import in_thousands
from companies.statements.identifiers import (
    MAX_IDENTIFIER_LENGTH,
    MAX_NAME_LENGTH,
    clean_identifier,
)
from companies.statements.industries import clean_industry
from companies.statements.lines import is_money
from companies.statements.notices import Notice, Place, excerpt, refusal
from companies.statements.notices import gettext_noop as _
from companies.statements.periods import QUARTERS_IN_YEAR
from companies.statements.units import Unit

BLANK = None


@dataclass(frozen=True)
class Filer:
    """The company and form details that a document states. `correction` is its number, or -1.

    One that `is_statutory` went to the state, so its flows are certainly year to date.
    """

    company: str
    name: str = ""
    industry: str = ""
    edition: int = 0
    unit: Unit = Unit.THOUSAND
    simplified: bool | None = None
    correction: int = -1
    is_statutory: bool = False

    @classmethod
    def tidied(cls, company: str, name: str, industry: str, options: ReadOptions) -> "Filer":
        name = clean_text(name)[:MAX_NAME_LENGTH]
        identifier = (
            clean_identifier(clean_text(company)) or clean_identifier(options.company) or name
        )
        if not identifier or len(identifier) > MAX_IDENTIFIER_LENGTH:
            template = _("The file does not say which company it is for. State its INN.")
            raise refusal("no_company", template, option="company")
        return cls(identifier, name, clean_industry(clean_text(industry)))


@dataclass(frozen=True)
class Draft:
    """One column of a document. In `cells`, a blank line is `BLANK`, and an unknown one absent.

    `comparative_of` is the document's own period if this is an earlier one, and otherwise 0.
    """

    filer: Filer
    period: int
    comparative_of: int = 0
    place: Place = field(default_factory=Place)
    cells: dict[str, float | None] = field(default_factory=dict)


@dataclass(frozen=True)
class Document:
    drafts: list[Draft]
    notices: list[Notice]
    source: Source

    def of_file(self, name: str) -> "Document":
        return Document(
            [replace(draft, place=replace(draft.place, file=name)) for draft in self.drafts],
            [notice.in_file(name) for notice in self.notices],
            replace(self.source, file=name),
        )


def parse_amount(value: object, where: str) -> float | None:
    """Parse a machine-written amount: a number, or its plain digits. Empty is `BLANK`."""
    if value is None or (isinstance(value, str) and not value.strip()):
        return BLANK
    try:
        amount = float(value) if type(value) in (str, int, float) else nan  # type: ignore[arg-type]
    except (ValueError, OverflowError):
        amount = nan
    if not abs(amount) <= LARGEST_AMOUNT:
        template = _("“%(text)s” is not a number.")
        raise refusal(
            "bad_number",
            template,
            place=Place(column=excerpt(where, 100)),
            text=excerpt(str(value)),
        )
    return amount


def _at_stated_period(drafts: Iterable[Draft], period: int) -> Iterable[Draft]:
    """Move drafts to the stated period.

    Comparatives move only by whole years. Otherwise their period is unknown, and they are dropped.
    """
    for draft in drafts:
        shift = period - (draft.comparative_of or draft.period)
        if not draft.comparative_of:
            yield replace(draft, period=period)
        elif shift % QUARTERS_IN_YEAR == 0:
            yield replace(draft, period=draft.period + shift, comparative_of=period)


def read_documents(documents: Sequence[Document], options: ReadOptions) -> Reading:
    drafts = [draft for document in documents for draft in document.drafts]
    if options.period:
        drafts = list(_at_stated_period(drafts, options.period))
    filings = pd.DataFrame(
        {
            **{
                name: pd.Series([getattr(d.filer, name) for d in drafts], dtype="str")
                for name in ("company", "name", "industry")
            },
            **{
                name: pd.Series([getattr(d.place, name) for d in drafts], dtype="str")
                for name in ("file", "sheet")
            },
            "row": np.array([draft.place.row or 0 for draft in drafts], dtype=int),
            "period": np.array([draft.period for draft in drafts], dtype=int),
            "comparative_of": np.array([draft.comparative_of for draft in drafts], dtype=int),
            "correction": np.array([draft.filer.correction for draft in drafts], dtype=int),
            "is_statutory": np.array([draft.filer.is_statutory for draft in drafts], dtype=bool),
            "simplified": pd.array([draft.filer.simplified for draft in drafts], dtype="boolean"),
        }
    )
    roubles = np.array([(options.unit or draft.filer.unit).roubles for draft in drafts])
    cells, blank = {}, {}
    for key in dict.fromkeys(key for draft in drafts for key in draft.cells):
        column = [draft.cells.get(key, nan) for draft in drafts]
        cells[key] = in_thousands(np.array(column, dtype=float), roubles if is_money(key) else 1000)
        blank[key] = np.array([cell is BLANK for cell in column])
    editions = np.array([options.edition or draft.filer.edition for draft in drafts], dtype=int)
    listed = {key: np.array([key in draft.cells for draft in drafts]) for key in cells}
    frames = (pd.DataFrame(each, filings.index) for each in (cells, blank))
    statements = complete(filings, next(frames), next(frames), editions, listed)
    return Reading(
        statements.take(statements.amounts.notna().any(axis="columns").to_numpy()),
        [notice for document in documents for notice in document.notices],
        [replace(d.source, units=[options.unit]) if options.unit else d.source for d in documents],
    )
