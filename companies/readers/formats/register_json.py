"""Reads the state register's JSON: a company's years, each with its corrections."""

import json
import re
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace
from typing import Any

from companies.readers.drafts import BLANK, Document, Draft, Filer, parse_amount
from companies.readers.limits import MAX_DOCUMENT_NESTING, too_deep
from companies.readers.options import ReadOptions
from companies.readers.reading import Source
from companies.readers.tables.descriptions import SIMPLIFIED_BY_FORM, no_period
from companies.statements.industries import SECOND_EDITION
from companies.statements.lines import LINES, Form
from companies.statements.notices import Level, Notice, Place, UnreadableFileError, excerpt, refusal
from companies.statements.notices import gettext_noop as _
from companies.statements.periods import QUARTERS_IN_YEAR, parse_period, year_end_before
from companies.statements.units import Unit

_FORMS = {
    "balance": Form.BALANCE,
    "financialResult": Form.PROFIT_AND_LOSS,
    "fundsMovement": Form.CASH_FLOW,
}
_KEY = re.compile(r"(current|previous|beforePrevious)([0-9]{4})")
_STATUTORY = [code for code, line in LINES.items() if line.number]

Object = dict[str, Any]


def read_register_json(utf8: bytes, options: ReadOptions) -> Document:
    try:
        years = list(_years(json.loads(utf8), 0))
    except RecursionError as error:
        raise too_deep() from error
    except ValueError as error:
        place = Place(row=getattr(error, "lineno", None))
        raise refusal("bad_json", _("The JSON is damaged or cut short."), place=place) from error
    if not years:
        raise refusal(
            "unknown_json", _("This JSON is not a company's statements from the state register.")
        )

    drafts, notices = [], []
    for year in years:
        corrections = _latest_corrections(year)
        label = excerpt(str(year.get("period", "")), 20)
        if not corrections:
            template = _("The register has no statements for %(year)s.")
            notices.append(Notice(Level.SKIPPED, "no_amounts", template, {"year": label}))
        for months, correction in corrections.items():
            try:
                drafts += _drafts(year, months, correction, options)
            except UnreadableFileError as error:
                if error.option:
                    raise
                notices.append(
                    replace(error.notice, place=replace(error.notice.place, sheet=label))
                )
    return Document(drafts, notices, Source("json", units=[Unit.THOUSAND]))


def _years(value: Any, depth: int) -> Iterator[Object]:
    """Yield the year objects at any depth: scripts often wrap the register's response."""
    if depth > MAX_DOCUMENT_NESTING:
        raise too_deep()
    if isinstance(value, dict) and ("typeCorrections" in value or "corrections" in value):
        yield value
    elif isinstance(value, dict | list):
        for inner in value.values() if isinstance(value, dict) else value:
            yield from _years(inner, depth + 1)


def _object(value: Any) -> Object:
    return value if isinstance(value, dict) else {}


def _whole(value: Any, default: int) -> int:
    return int(value) if re.fullmatch("[0-9]{1,4}", str(value)) else default


def _latest_corrections(year: Object) -> dict[int, Object]:
    """Return the year's latest corrections, keyed by the months that they cover."""
    entries = year.get("typeCorrections") or year.get("corrections")
    found = []
    for entry in map(_object, entries if isinstance(entries, list) else ()):
        correction = _object(entry.get("correction")) or entry
        if any(_object(correction.get(form)) for form in _FORMS):
            found.append(
                (_whole(correction.get("periodType") or entry.get("type"), 12), correction)
            )
    return dict(sorted(found, key=lambda pair: _whole(pair[1].get("correctionVersion"), 0)))


def _filer(year: Object, correction: Object, options: ReadOptions) -> Filer:
    about = [_object(correction.get("bfoOrganizationInfo")), _object(year.get("organizationInfo"))]

    def stated(*names: str) -> str:
        values = (each.get(name) for each in about for name in names)
        values = (value.get("id") if isinstance(value, dict) else value for value in values)
        return next((str(value) for value in values if isinstance(value, str | int) and value), "")

    return replace(
        Filer.tidied(
            stated("inn"), stated("fullName", "shortName"), stated("okved2_id", "okved2"), options
        ),
        edition=SECOND_EDITION,
        is_statutory=True,
        simplified=SIMPLIFIED_BY_FORM.get(str(correction.get("knd") or year.get("knd"))),
        correction=_whole(correction.get("correctionVersion"), -1),
    )


def _drafts(year: Object, months: int, correction: Object, options: ReadOptions) -> list[Draft]:
    period = parse_period(f"{months} months {year.get('period')}") or options.period
    if period is None:
        raise no_period()
    year_end, year_ago = year_end_before(period), period - QUARTERS_IN_YEAR
    balances = {
        "current": period,
        "previous": year_end,
        "beforePrevious": year_end - QUARTERS_IN_YEAR,
    }
    columns: dict[int, dict[str, float | None]] = defaultdict(
        lambda: dict.fromkeys(_STATUTORY, BLANK)
    )
    for name, form in _FORMS.items():
        periods = balances if form is Form.BALANCE else {"current": period, "previous": year_ago}
        for key, value in _object(correction.get(name)).items():
            match = _KEY.fullmatch(key)
            if match and match[1] in periods and match[2] in LINES and LINES[match[2]].form is form:
                columns[periods[match[1]]][match[2]] = parse_amount(value, f"{name}.{key}")
    filer = _filer(year, correction, options)
    return [
        Draft(filer, when, 0 if when == period else period, cells=c) for when, c in columns.items()
    ]
