"""Reporting periods. A period is a count of quarters, so that subtraction measures time."""

import calendar
import re
from datetime import date, timedelta
from typing import Any, TypeVar

Periods = TypeVar("Periods", bound=Any)

QUARTERS_IN_YEAR = 4
FIRST_YEAR, LAST_YEAR = 1990, 2099


def make_period(year: int, quarter: int = 4) -> int:
    return year * QUARTERS_IN_YEAR + quarter - 1


def year_of(period: int) -> int:
    return period // QUARTERS_IN_YEAR


def quarter_of(period: int) -> int:
    return period % QUARTERS_IN_YEAR + 1


def year_end_before(period: Periods) -> Periods:
    return period - period % QUARTERS_IN_YEAR - 1


def period_code(period: int) -> str:
    return f"{year_of(period)}Q{quarter_of(period)}"


def period_from_code(code: str) -> int:
    return make_period(int(code[:4]), int(code[5]))


def period_end(period: int) -> date:
    year, month = year_of(period), 3 * quarter_of(period)
    return date(year, month, calendar.monthrange(year, month)[1])


_QUARTER_BY_WORD = {
    **dict.fromkeys(("mar", "мар"), 1),
    **dict.fromkeys(("jun", "июн"), 2),
    **dict.fromkeys(("sep", "сен"), 3),
    **dict.fromkeys(("dec", "дек"), 4),
}
_QUARTER_BY_NUMERAL = {"1": 1, "2": 2, "3": 3, "4": 4, "i": 1, "ii": 2, "iii": 3, "iv": 4}
_LONGEST_SPELLING = 60
_EXCEL_EPOCH = date(1899, 12, 30)

_YEAR = r"(?P<year>\d{4})"
_SHORT_YEAR = r"(?P<year>\d{4}|\d{2})"
_NUMERAL = r"(?P<numeral>[1-4]|iv|i{1,3})"
_QUARTER = rf"(?:q ?(?P<digit>[1-4])|{_NUMERAL}(?: ?(?:й|ый|ой|ий))? ?(?:q|к|кв|квартал|quarter))"
_MONTHS = r"(?P<months>3|6|9|12) ?(?:m|м|мес|месяца|месяцев|months)"
_HALF = r"(?P<half>h1|1h|(?:(?:1|i|1 ?е|первое) ?)?полугодие|(?:1|i) ?(?:пол|пг|п г))"
_WORD = r"(?P<word>[a-zа-я]{3,9})"
_DAY = r"(?P<day>\d{1,2})"
_SPELLINGS = [
    re.compile(pattern)
    for pattern in (
        rf"{_YEAR}(?: 0+)?",
        rf"(?:с )?0?1 (?:01|января) (?:\d{{4}} )?(?:по )?"
        rf"{_DAY} (?:(?P<month>\d\d)|{_WORD}) {_YEAR}",
        *(rf"{_YEAR} ?{part}" for part in (_QUARTER, _MONTHS, _HALF)),
        *(rf"{part} ?{_SHORT_YEAR}" for part in (_QUARTER, _MONTHS, _HALF)),
        rf"{_YEAR} (?P<month>\d\d?) {_DAY}",
        rf"{_YEAR}(?P<month>\d\d)(?P<day>\d\d)",
        rf"{_YEAR} (?P<month>03|06|09|12)",
        rf"(?P<month>03|06|09|12) {_YEAR}",
        rf"(?P<day>3[01]) (?P<month>\d\d?) {_SHORT_YEAR}",
        rf"(?P<month>\d\d?) (?P<day>3[01]) {_SHORT_YEAR}",
        rf"{_DAY} ?{_WORD} ?{_SHORT_YEAR}",
        rf"{_WORD} {_DAY} {_YEAR}",
        rf"(?:(?:январь|january|jan) )?{_WORD} {_YEAR}",
    )
]
_NUMBER_WORDS = {"3": "три|three", "6": "шесть|six", "9": "девять|nine", "12": "двенадцать|twelve"}
_PHRASE = re.compile(
    r"(?<!\w)(?:(?:за период|за|период:?|period:?) (?:с )?0?1[. ](?:01|января)[. ](?:\d{4} ?)?"
    r"(?:г\.? |года )?(?:по|[-–—]) ?(.{0,15}?\d{4})"
    r"|(?:за|for) .{0,20}?(?:(?:закончивш|окончивш|завершивш)\w+|ended) (.{0,15}?\d{4})"
    r"|(?:за|на|for|as at|as of|период:|period:) (.{0,25}?\d{4}(?:q[1-4])?))"
)
_SPAN = re.compile(r"(?<!\w)(?:за|for) (.{0,20}?(?:месяц\w*|мес\b|months|полугодие|квартал))")
_PART_OF_YEAR = re.compile(
    r"\b(?:январ|феврал|март|апрел|ма[йя]\b|ию[нл]|август|сентябр|октябр|ноябр|декабр|мес\b|месяц|"
    r"полугод|квартал|months?\b|\d\d\.\d\d\b)"
)
_NAME_OF_FORM = re.compile(
    r"^(?:баланс|бб|офр|опу|оддс|отч[её]т\w*|данные|ф(?:орма)? ?[124]|balance|data)[ _-]+"
)
_TIME_OF_DAY = re.compile(r"[ t]\d\d?:\d\d(?::\d\d(?:\.\d+)?)? ?(?:[ap]m|z|[+-]\d\d:?\d\d)?$")
_FILLER = re.compile(
    r"^(?:на конец|по состоянию на|на|за|as at|as of|for|fy) ?|(?<=\d) ?(?:года|год|г)\b"
)


def parse_period(text: str) -> int | None:
    """Parse a year, a quarter or a quarter's last day, in any spelling, or return None."""
    if len(text) > _LONGEST_SPELLING or "%" in text:
        return None
    words = _TIME_OF_DAY.sub("", text.strip().lower())
    words = _FILLER.sub("", " ".join(re.findall(r"[^\W_]+", words))).strip()
    if re.fullmatch(r"\d{5}(?: 0+)?", words):
        words = f"{_EXCEL_EPOCH + timedelta(days=int(words[:5])):%Y %m %d}"
    for spelling in _SPELLINGS:
        if match := spelling.fullmatch(words):
            return _period_from({k: v for k, v in match.groupdict().items() if v})
    return None


def period_in_title(title: str) -> int | None:
    """Return the one period that a title such as "Отчётность за 9 месяцев 2024 года" names."""
    periods = {
        parse_period(ranged or ended or plain)
        for ranged, ended, plain in _PHRASE.findall(_in_figures(title))
    } - {None}
    return periods.pop() if len(periods) == 1 else None


def period_in_name(sheet: str) -> int | None:
    """Return the period of a sheet called "2024", "Баланс 2024" or "ОФР за 9 месяцев 2024"."""
    return parse_period(_NAME_OF_FORM.sub("", sheet.lower()))


def quarter_in_title(title: str) -> int | None:
    """Return the last quarter of a span such as "за 9 месяцев", in a title with no year."""
    if re.search(r"\b(?:19|20)\d\d\b", title):
        return None
    periods = {parse_period(f"{span} {LAST_YEAR}") for span in _SPAN.findall(_in_figures(title))}
    period = periods.pop() if len(periods) == 1 else None
    return quarter_of(period) if period else None


def names_part_of_year(text: str) -> bool:
    return bool(_PART_OF_YEAR.search(text.lower()))


def unread_year_in_title(title: str) -> int | None:
    """Return the year of a date or span that is no period, such as "за январь - ноябрь 2024"."""
    for phrase in map("".join, _PHRASE.findall(_in_figures(title))):
        if names_part_of_year(phrase) and not parse_period(phrase) and phrase[-4:].isdigit():
            return int(phrase[-4:])
    return None


def _in_figures(title: str) -> str:
    # A blank for typing has "20" and "24" in cells of their own.
    words = re.sub(r"\b20 (\d\d)(?= ?г)", r"20\1", title.lower())
    for figure, word in _NUMBER_WORDS.items():
        words = re.sub(rf"\b(?:{word})(?= (?:мес|month))", figure, words)
    return words


def _period_from(parts: dict[str, str]) -> int | None:
    year = int(parts["year"])
    if len(parts["year"]) == 2:
        year += 1900 if year >= FIRST_YEAR % 100 else 2000
    quarter = _quarter_from(parts)
    if quarter is None or not FIRST_YEAR <= year <= LAST_YEAR:
        return None
    period = make_period(year, quarter)
    if "day" in parts and int(parts["day"]) != period_end(period).day:
        return None
    return period


def _quarter_from(parts: dict[str, str]) -> int | None:
    if numeral := parts.get("digit") or parts.get("numeral"):
        return _QUARTER_BY_NUMERAL[numeral]
    if month := parts.get("month") or parts.get("months"):
        return {3: 1, 6: 2, 9: 3, 12: 4}.get(int(month))
    if word := parts.get("word"):
        return _QUARTER_BY_WORD.get(word[:3])
    return 2 if "half" in parts else 4
