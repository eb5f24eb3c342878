"""Industry codes (OKVED), which come in two editions that must never be mixed."""

import csv
import re
from collections.abc import Iterator
from importlib import resources

import pandas as pd

from companies.statements.identifiers import is_placeholder
from companies.statements.notices import Level, Notice
from companies.statements.notices import gettext_noop as _

NO_EDITION, FIRST_EDITION, SECOND_EDITION = 0, 1, 2
LAST_YEAR_OF_FIRST_EDITION = 2015
MAX_INDUSTRY_LENGTH = 60

_CODE = re.compile(r"[A-U]? ?([0-9]{1,2})((?:[.,][0-9]{1,2}){0,2})\.?(?:[\s;:–—-]+\D.*|[,;]? .*)?")
_SCIENTIFIC = re.compile(r"[0-9]\.[0-9]+E\+0[01]")
_UNDOTTED = re.compile(r"([0-9]{2})([0-9]{2})([0-9]{2})?")
_CLEAN_CODE = re.compile(r"[0-9]{2}(?:\.[0-9]{1,2}){0,2}")
# A spreadsheet takes 24.10 for the 24th of October, and 24.10.1 for that day in 2001.
_ISO_DATE = re.compile(r"([0-9]{4})-([0-9]{2})-([0-9]{2})(?:[ T][0-9:]+)?")
_DOTTED_DATE = re.compile(r"([0-9]{2})\.([0-9]{2})\.([0-9]{4})")
_MONTH_AND_YEAR = re.compile(r"([^\W\d]{3})[ .-]([0-9]{2})")
_DAY_AND_MONTH = re.compile(r"([0-9]{1,2})[ .-]([^\W\d]{3})\.?")
_MONTHS = (
    "jan feb mar apr may jun jul aug sep oct nov dec",
    "янв фев мар апр май июн июл авг сен окт ноя дек",
)
_MONTH_NUMBERS = {name: n for names in _MONTHS for n, name in enumerate(names.split(), 1)}


def _load_divisions() -> dict[tuple[int, str], dict[str, str]]:
    table = resources.files(__package__).joinpath("industries.csv").read_text("utf-8")
    rows = csv.DictReader(table.splitlines())
    return {(int(row["edition"]), row["division"]): row for row in rows}


DIVISIONS = _load_divisions()


def clean_industry(text: str) -> str:
    """Normalise an industry code. Other text is kept, and names a group of its own."""
    text = " ".join(text.split())
    if _SCIENTIFIC.fullmatch(text):
        text = f"{float(text):g}"
    if match := _ISO_DATE.fullmatch(text):
        return _code_behind_date(*map(int, reversed(match.groups())))
    if match := _DOTTED_DATE.fullmatch(text):
        return _code_behind_date(*map(int, match.groups()))
    if (match := _MONTH_AND_YEAR.fullmatch(text)) and match[1].lower() in _MONTH_NUMBERS:
        return f"{_MONTH_NUMBERS[match[1].lower()]:02}.{match[2]}"
    if (match := _DAY_AND_MONTH.fullmatch(text)) and match[2].lower() in _MONTH_NUMBERS:
        return f"{int(match[1]):02}.{_MONTH_NUMBERS[match[2].lower()]:02}"
    if match := _CODE.fullmatch(text):
        return match[1].zfill(2) + match[2].replace(",", ".")
    if match := _UNDOTTED.fullmatch(text):
        return ".".join(filter(None, match.groups()))
    return "" if is_placeholder(text) or text == "NA" else text[:MAX_INDUSTRY_LENGTH]


def _code_behind_date(day: int, month: int, year: int) -> str:
    """Recover a code that a spreadsheet turned into a date, as 10.71 into 1 October 1971.

    A recent year is the one that the code was typed in, except for the common 10.13 and 10.20.
    """
    is_months_year = not 2001 <= year <= 2030 or (month, year) in ((10, 2013), (10, 2020))
    if day == 1 and month <= 10 and is_months_year:
        return f"{month:02}.{year % 100:02}"
    return f"{day:02}.{month:02}"


def is_code(industry: str) -> bool:
    return bool(_CLEAN_CODE.fullmatch(industry))


def division_of(industry: str) -> str:
    return industry[:2] if is_code(industry) else industry.lower()[:MAX_INDUSTRY_LENGTH]


def falls_under(industry: str, wider: str) -> bool:
    """Return whether a code is within another, as 27.10 is in 27. Words match only themselves."""
    if is_code(wider):
        return is_code(industry) and industry.startswith(wider)
    return division_of(industry) == division_of(wider)


def division_name(edition: int, industry: str, language: str | None) -> str:
    """Return the name of the code's division, or "" if that edition has no such division."""
    names = DIVISIONS.get((edition, division_of(industry)), {})
    return names.get("ru" if language == "ru" else "en", "")


def foreign_codes(filings: pd.DataFrame) -> Iterator[Notice]:
    """Yield a warning for each edition that lacks divisions which the filings use."""
    coded = filings[filings["edition"] != NO_EDITION]
    used = set(zip(coded["edition"].tolist(), coded["industry"].str[:2].tolist(), strict=True))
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
