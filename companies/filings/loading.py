"""Loads stored filings as `Statements`, the shape in which the readers produced them."""

import pandas as pd
from django.db.models import Min, QuerySet

from companies.common.db.bulk import select_frame
from companies.filings.models import Filing
from companies.filings.packing import unpack
from companies.statements.frames import Statements, map_distinct
from companies.statements.industries import NO_EDITION
from companies.statements.periods import period_from_code

_INDUSTRY = {
    "company_id": "company_id",
    "company": "company__identifier",
    "assigned_industry": "company__assigned_industry",
    "assigned_edition": "company__assigned_edition",
    "period": "period__code",
    "comparative_of": "comparative_of",
    "industry": "industry",
    "edition": "edition",
}
_RATED = {"filing_id": "pk", **_INDUSTRY, "monitored": "company__monitored"}
_DESCRIPTION = {
    **_RATED,
    "correction": "correction",
    "revision": "revision",
    "file": "file",
    "sheet": "sheet",
    "row": "row",
    "simplified": "simplified",
    "derived": "derived",
}
_TYPES = {
    "comparative_of": "int",
    "correction": "int",
    "simplified": "bool",
    "derived": "str",
    "company": "str",
    "industry": "str",
    "edition": "int",
    "monitored": "bool",
    "period": "int",
}


def current_filings() -> QuerySet[Filing]:
    """Return current filings, comparatives included: `comparatives.settle` chooses among them."""
    return Filing.objects.filter(is_current=True)


def load_as_filed(filings: QuerySet[Filing]) -> Statements:
    return _load(filings, _DESCRIPTION)


def load_statements(filings: QuerySet[Filing], with_origins: bool = True) -> Statements:
    """Load statements for the methods, with assigned industries. Only explanations need origins."""
    statements = _load(filings, _DESCRIPTION if with_origins else _RATED)
    return Statements(_with_assigned_industries(statements.filings), statements.amounts)


def load_industries(filings: QuerySet[Filing]) -> pd.DataFrame:
    """Load only the part of `load_statements`' `filings` that gives each company's industries.

    A code that comes again adds nothing, unless comparatives compete for the periods.
    """
    codes = filings.values(*(path for name, path in _INDUSTRY.items() if name != "period"))
    found = _select(codes.annotate(first=Min("period__code")), _INDUSTRY | {"period": "first"})
    if found["comparative_of"].any():
        found = _select(filings, _INDUSTRY)
    return _with_assigned_industries(found)


def _load(filings: QuerySet[Filing], columns: dict[str, str]) -> Statements:
    frame = _select(filings, columns | {"layout_id": "layout_id", "packed": "amounts"})
    return Statements(frame, unpack(frame.pop("layout_id"), frame.pop("packed")))


def _select(filings: QuerySet, columns: dict[str, str]) -> pd.DataFrame:
    frame = select_frame(filings, **columns)
    frame["period"] = map_distinct(frame["period"], period_from_code).astype(int)
    # With no rows to tell the types from, every column would be of objects.
    return frame if len(frame) else frame.astype({n: _TYPES[n] for n in _TYPES if n in columns})


def _with_assigned_industries(filings: pd.DataFrame) -> pd.DataFrame:
    """Replace filed industry codes with the assigned one, except those of the other edition."""
    edition, assigned_edition = filings["edition"], filings["assigned_edition"]
    other_edition = (edition != assigned_edition) & (edition != NO_EDITION)
    applies = (filings["assigned_industry"] != "") & ~(
        other_edition & (assigned_edition != NO_EDITION)
    )
    return filings.assign(
        industry=filings["industry"].mask(applies, filings["assigned_industry"]),
        edition=edition.mask(applies, assigned_edition),
    )
