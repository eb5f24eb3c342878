"""Works out what a column holds from its header."""

import hashlib
import re
import unicodedata
from collections.abc import Iterable
from dataclasses import dataclass, replace
from enum import StrEnum
from functools import lru_cache

from companies.readers.options import IGNORE, ColumnMapping
from companies.statements.lines import LINES
from companies.statements.notices import excerpt, refusal
from companies.statements.notices import gettext_noop as _
from companies.statements.periods import parse_period
from companies.statements.units import UNIT_WORDS, Unit, mentions_billions, unit_mentioned


class Field(StrEnum):
    """The columns that are not amounts. Their values cannot clash with a line or an indicator."""

    COMPANY = "@company"
    INN = "@inn"
    NAME = "@name"
    INDUSTRY = "@industry"
    PERIOD = "@period"
    DATE = "@date"
    YEAR = "@year"
    QUARTER = "@quarter"
    UNIT = "@unit"
    FORM = "@form"
    LINE = "@line"
    VALUE = "@value"


# Where several columns could serve, the earlier header wins.
_FIELD_HEADERS = {
    Field.COMPANY: (
        "company|company id|identifier|компания|организация|предприятие|код компании|"
        "контрагент|юридическое лицо|заемщик"
    ),
    Field.INN: (
        "inn|инн|инн организации|инн компании|код налогоплательщика|tax id|taxpayer id|tin|"
        "инн контрагента|инн юл|инн/кпп"
    ),
    Field.NAME: (
        "name|company name|наименование|наименование организации|название|название компании|"
        "название организации|наименование компании|полное наименование|краткое наименование|"
        "наименование полное|наименование краткое"
    ),
    Field.INDUSTRY: (
        "industry|okved|оквэд|industry code|код оквэд|основной оквэд|"
        "код основного вида деятельности|okved2|оквэд2|код оквэд2|отрасль|вид деятельности"
    ),
    Field.PERIOD: "period|период|отчетный период|отчетная дата|reporting date|period end",
    Field.DATE: "date|дата",
    Field.YEAR: "year|год|отчетный год|fiscal year",
    Field.QUARTER: "quarter|квартал|кв|months|месяцев|month|месяц",
    Field.UNIT: (
        "unit|units|okei|океи|код океи|единица измерения|единица|ед изм|measure|"
        "код единицы измерения|код по океи|единицы измерения|ед измерения|код ед изм|"
        "единица измерения океи|единицы|unit code|okei code|unit of measure"
    ),
    Field.FORM: (
        "report_type|тип отчета|кнд|knd|form code|simplified|форма по кнд|код по кнд|"
        "тип отчетности|форма отчетности|упрощенная|упрощенная форма"
    ),
    Field.LINE: (
        "line|line code|код строки|код показателя|строка|стр|code|код|item|статья|показатель|"
        "наименование показателя|indicator|variable"
    ),
    Field.VALUE: "value|amount|значение|сумма",
}
_CODE = r"(?:line|строка|стр|код строки|код)?[\s._-]*([0-9]{4})"
_CODE_ALONE = re.compile(rf"_?{_CODE}")
# A spreadsheet's number format, applied to the header too: 1 600, 1,600.00 or 1.600E+03.
_CODE_AS_A_NUMBER = re.compile(r"([0-9])[\s,.']?([0-9]{3})(?:[.,]0+|e\+03)?")
# Rosstat appends the form's column: 3 for this year, 4 for the last.
_CODE_AND_COLUMN = re.compile(r"_?([0-9]{4})([34])")
_CODE_THEN_TITLE = re.compile(rf"{_CODE}[\s.,:–—-]+(\D+)")
_TITLE_THEN_CODE = re.compile(rf"(\D+?)[\s,]*[(\[]?{_CODE}[)\]]?")
_UNIT_SUFFIX = re.compile(r"(.+?)\s*(?:,\s*([^,]+)|[(\[]([^()\[\]]+)[)\]])")
_BARE_UNIT_SUFFIX = re.compile(rf"(.+?)[\s_]+({UNIT_WORDS})", re.I)
_PEOPLE = re.compile(r"чел|человек|people")
_YEAR = re.compile(r"(?<![0-9])(?:199|20[0-9])[0-9](?![0-9])")
_GAP = re.compile(r"[\s,;|_/(]+")
_LONGEST_HEADER = 300
_BY_USER, _BY_CODE, _BY_ITEM, _BY_TITLE, _BY_ALIAS = range(-1, 4)


@dataclass(frozen=True)
class Meaning:
    """What a column holds: `key` is a field, line code or indicator.

    Of rivals, the lowest `rank` wins.
    """

    key: str
    rank: int = 0
    unit: Unit | None = None
    period: int | None = None
    is_last_year: bool = False


def squeeze(text: str) -> str:
    """Normalise text for comparison, dropping case, spacing and punctuation."""
    letters = unicodedata.normalize("NFKC", text).casefold().replace("ё", "е")
    return re.sub(r"[\W_]+", "", letters)


def _known_headers() -> dict[str, Meaning]:
    known = {
        squeeze(header): Meaning(field, rank)
        for field, headers in _FIELD_HEADERS.items()
        for rank, header in enumerate(headers.split("|"))
    }
    for code, line in LINES.items():
        known |= {squeeze(alias): Meaning(code, _BY_ALIAS) for alias in line.aliases}
        known |= {squeeze(title): Meaning(code, _BY_TITLE) for title in (line.en, line.ru)}
        if line.item:
            known[squeeze(line.item)] = Meaning(code, _BY_ITEM)
    return known


_KNOWN = _known_headers()


@lru_cache(maxsize=8192)
def _dissect(header: str) -> tuple[str, int | None, Unit | None]:
    """Split a header such as "2023, Запасы, RUB" into its subject, period and unit."""
    unit = None
    match = _UNIT_SUFFIX.fullmatch(header) or _BARE_UNIT_SUFFIX.fullmatch(header)
    if match and not mentions_billions(header):
        suffix = match[2] or match[3]
        unit = None if _YEAR.search(suffix) else unit_mentioned(suffix)
        header = match[1] if unit or _PEOPLE.fullmatch(squeeze(suffix)) else header
    if not _YEAR.search(header):
        return header, None, unit
    gaps = [gap.span() for gap in _GAP.finditer(header)]
    splits = [(header, "")]
    splits += [(header[:start], header[end:]) for start, end in gaps]
    splits += [(header[end:], header[:start]) for start, end in gaps]
    for when, rest in sorted(splits, key=lambda split: -len(split[0])):
        if _YEAR.search(when) and (period := parse_period(when)):
            rest, _period, inner_unit = _dissect(rest)
            return rest, period, unit or inner_unit
    return header, None, unit


def stem_of(header: str) -> str:
    """Return a header's key in mappings. It omits the year, so it fits next year's file too."""
    return squeeze(_dissect(header[:_LONGEST_HEADER])[0]) or squeeze(header) or header


def shape_of(headers: Iterable[str]) -> str:
    stems = sorted({stem_of(header) for header in headers if header})
    return hashlib.sha256("\n".join(stems).encode()).hexdigest()[:32]


def meaning_of(
    header: str, indicators: frozenset[str] = frozenset(), mapping: ColumnMapping | None = None
) -> Meaning | None:
    if not header or len(header) > _LONGEST_HEADER:
        return None
    rest, period, unit = _dissect(header)
    chosen = mapping.get(stem_of(header)) if mapping else None
    if chosen in LINES or chosen in indicators or chosen in _FIELD_HEADERS:
        return Meaning(str(chosen), _BY_USER, unit, period)
    if chosen == IGNORE:
        return None
    if meaning := _bare_meaning(header, indicators):
        return meaning
    meaning = _bare_meaning(rest, indicators) if rest else Meaning(Field.VALUE)
    if meaning is None or (period and meaning.key in _FIELD_HEADERS and meaning.key != Field.VALUE):
        return None
    return replace(meaning, unit=unit, period=period)


def _bare_meaning(header: str, indicators: frozenset[str]) -> Meaning | None:
    squeezed = squeeze(header)
    if meaning := _KNOWN.get(squeezed) or _indicator_headers(indicators).get(squeezed):
        return meaning
    header = unicodedata.normalize("NFKC", header).lower()
    if match := _CODE_AS_A_NUMBER.fullmatch(header):
        header = match[1] + match[2]
    if match := _CODE_ALONE.fullmatch(header):
        return Meaning(match[1], _BY_CODE) if match[1] in LINES else _KNOWN.get(match[1])
    if (match := _CODE_AND_COLUMN.fullmatch(header)) and match[1] in LINES:
        return Meaning(match[1], _BY_ALIAS, is_last_year=match[2] == "4")
    # A code beside words counts only if they agree: in "Выручка 2100" it may as well be a year.
    if match := _CODE_THEN_TITLE.fullmatch(header):
        return _agreed(match[1], match[2])
    if match := _TITLE_THEN_CODE.fullmatch(header):
        return _agreed(match[2], match[1])
    return None


@lru_cache(maxsize=16)
def _indicator_headers(indicators: frozenset[str]) -> dict[str, Meaning]:
    return {squeeze(key): Meaning(key) for key in indicators}


def _agreed(code: str, title: str) -> Meaning | None:
    line, words = LINES.get(code), squeeze(title)
    if line and words and any(words in squeeze(t) for t in (line.en, line.ru, *line.aliases)):
        return Meaning(code, _BY_CODE)
    return None


def is_amount(key: str) -> bool:
    return key not in _FIELD_HEADERS


def names_months(header: str) -> bool:
    return squeeze(header).startswith(("month", "месяц"))


def names_second_edition(header: str) -> bool:
    return squeeze(header).endswith(("okved2", "оквэд2"))


def parse_mapping(pairs: Iterable[str], indicators: frozenset[str]) -> dict[str, str]:
    """Parse pairs such as "Оборот=2110", where the right side is any known header."""
    mapping = {}
    for pair in pairs:
        header, _equals, name = (part.strip() for part in pair.rpartition("="))
        meaning = _bare_meaning(name, indicators)
        if not header or (meaning is None and name != IGNORE):
            template = _(
                "“%(text)s” should be a header, then “=”, then a line, a field or “ignore”."
            )
            raise refusal("bad_mapping", template, text=excerpt(pair))
        mapping[stem_of(header)] = meaning.key if meaning else IGNORE
    return mapping
