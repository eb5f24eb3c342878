"""What a column holds, judging by its header."""

import re
import unicodedata
from dataclasses import dataclass
from enum import StrEnum

from companies.statements.lines import LINES
from companies.statements.units import Unit, mentions_billions, unit_mentioned


class Field(StrEnum):
    """The columns that describe a filing. Their values cannot clash with a line or an indicator."""

    COMPANY = "@company"
    INN = "@inn"
    NAME = "@name"
    INDUSTRY = "@industry"
    PERIOD = "@period"
    YEAR = "@year"
    QUARTER = "@quarter"
    UNIT = "@unit"
    FORM = "@form"


# Where several columns could serve, the earlier header wins.
_FIELD_HEADERS = {
    Field.COMPANY: "company|company id|identifier|компания|организация|предприятие|код компании",
    Field.INN: "inn|инн|инн организации|инн компании|код налогоплательщика|tax id|taxpayer id|tin",
    Field.NAME: (
        "name|company name|наименование|наименование организации|название|название компании|"
        "название организации|наименование компании|полное наименование|краткое наименование"
    ),
    Field.INDUSTRY: (
        "industry|okved|оквэд|industry code|код оквэд|основной оквэд|"
        "код основного вида деятельности|okved2|оквэд2|код оквэд2|отрасль|вид деятельности"
    ),
    Field.PERIOD: "period|период|отчетный период|date|дата|отчетная дата|reporting date|period end",
    Field.YEAR: "year|год|отчетный год|fiscal year",
    Field.QUARTER: "quarter|квартал",
    Field.UNIT: "unit|units|okei|океи|код океи|единица измерения|единица|ед изм|measure",
    Field.FORM: "report_type|кнд|knd|form code",
}
_CODE = r"(?:line|строка|стр|код строки|код)?[\s._-]*([0-9]{4})"
_CODE_ALONE = re.compile(rf"_?{_CODE}")
# A spreadsheet's number format, applied to the header too: 1 600, 1,600.00 or 1.600E+03.
_CODE_AS_A_NUMBER = re.compile(r"([0-9])[\s,.']?([0-9]{3})(?:[.,]0+|e\+03)?")
_CODE_THEN_TITLE = re.compile(rf"{_CODE}[\s.,:–—-]+(\D+)")
_TITLE_THEN_CODE = re.compile(rf"(\D+?)[\s,]*[(\[]?{_CODE}[)\]]?")
_UNIT_SUFFIX = re.compile(r"(.+?)\s*(?:,\s*([^,]+)|[(\[]([^()\[\]]+)[)\]])")
_PEOPLE = re.compile(r"чел|человек|people")
_BY_CODE, _BY_ITEM, _BY_TITLE, _BY_ALIAS = range(4)


@dataclass(frozen=True)
class Meaning:
    """`key` is a field, a line code or an indicator. Of rival columns the lowest `rank` wins."""

    key: str
    rank: int = 0
    unit: Unit | None = None


def squeeze(text: str) -> str:
    """Text without the differences of case, spacing and punctuation that mean nothing."""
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


def meaning_of(header: str, indicators: frozenset[str] = frozenset()) -> Meaning | None:
    if meaning := _bare_meaning(header, indicators):
        return meaning
    if (match := _UNIT_SUFFIX.fullmatch(header)) and not mentions_billions(header):
        suffix = match[2] or match[3]
        meaning, unit = _bare_meaning(match[1], indicators), unit_mentioned(suffix)
        if meaning and (unit or _PEOPLE.fullmatch(squeeze(suffix))):
            return Meaning(meaning.key, meaning.rank, unit)
    return None


def _bare_meaning(header: str, indicators: frozenset[str]) -> Meaning | None:
    squeezed = squeeze(header)
    if meaning := _KNOWN.get(squeezed):
        return meaning
    if key := next((key for key in indicators if squeeze(key) == squeezed), None):
        return Meaning(key)
    header = unicodedata.normalize("NFKC", header).lower()
    if match := _CODE_AS_A_NUMBER.fullmatch(header):
        header = match[1] + match[2]
    if match := _CODE_ALONE.fullmatch(header):
        return Meaning(match[1], _BY_CODE) if match[1] in LINES else _KNOWN.get(match[1])
    # A code beside words counts only if they agree: in "Выручка 2100" it may as well be a year.
    if match := _CODE_THEN_TITLE.fullmatch(header):
        return _agreed(match[1], match[2])
    if match := _TITLE_THEN_CODE.fullmatch(header):
        return _agreed(match[2], match[1])
    return None


def _agreed(code: str, title: str) -> Meaning | None:
    line, words = LINES.get(code), squeeze(title)
    if line and words and any(words in squeeze(t) for t in (line.en, line.ru, *line.aliases)):
        return Meaning(code, _BY_CODE)
    return None


def names_second_edition(header: str) -> bool:
    return squeeze(header).endswith(("okved2", "оквэд2"))
