"""The rows above a printed form: whose it is, and which period each column is for."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import takewhile

from companies.readers.headers import squeeze
from companies.statements.periods import (
    QUARTERS_IN_YEAR,
    make_period,
    parse_period,
    year_end_before,
)

_LABELS = {
    "inn": r"инн(?: ?/ ?кпп| организации)?|inn|идентификационный номер налогоплательщика|tax ?id",
    "name": (
        r"организация|(?:полное )?наименование (?:организации|юридического лица)|"
        r"полное наименование|компания|предприятие|company(?: name)?|organi[sz]ation"
    ),
    "industry": (
        r"(?:вид экономической деятельности )?(?:код )?(?:по )?оквэд(?: ?2)?|okved ?2?|industry"
    ),
    "unit": r"(?:код )?(?:по )?океи|единица измерения|ед\. ?изм\.?|units?",
    "form": r"(?:форма )?по кнд|кнд",
}
_LABELLED = {
    name: re.compile(rf"(?:{label})\b[\s:.]*(.*)", re.I) for name, label in _LABELS.items()
}
_LEGAL_FORM = re.compile(
    r"(?:ООО|[ПОЗН]?АО|Ф?ГУП|МУП|(?i:общество с огр|\w* ?акционерное общество))\b.*|"
    r".* (?:Ltd|LLC|JSC)\.?"
)
_CODE_HEADERS = {
    "код",
    "кодстроки",
    "кодстр",
    "кодпоказателя",
    "строка",
    "стр",
    "code",
    "line",
    "linecode",
}
_TITLE_HEADERS = {
    "наименованиепоказателя",
    "показатель",
    "наименование",
    "статья",
    "item",
    "актив",
    "пассив",
}
_OPENS_PERIOD = re.compile(r"(?:на|за|as at|as of|for)\b", re.I)
_HEADER_ROWS = 3
_AUDITOR = re.compile(r"аудиторской организации|аудитора\b|^аудитор(?:ская организация)?\b", re.I)
_YEAR_ALONE = re.compile(r"(?:за )?[0-9]{4} ?(?:год|г\.?)?", re.I)
_FIRST_DAY = re.compile(
    r"на (?:начало|0?1[. ]?(01|04|07|10|января|апреля|июля|октября))"
    r"[. ]?([0-9]{4}) ?(?:года|г\.?)?",
    re.I,
)
_QUARTER_BY_FIRST_MONTH = {"04": 2, "апреля": 2, "07": 3, "июля": 3, "10": 4, "октября": 4}


def mentions_auditor(row: list[str]) -> bool:
    return any(map(_AUDITOR.search, row))


def facts_in(row: list[str], may_be_unlabelled: bool = True) -> dict[str, str]:
    """What a row above the table says of the company. An auditor's details are not its own."""
    cells = [cell for cell in row if cell]
    if mentions_auditor(cells):
        return {}
    facts: dict[str, str] = {}
    for index, cell in enumerate(cells):
        for name, pattern in _LABELLED.items():
            if match := pattern.fullmatch(cell):
                value = match[1] or _value_after(cells[index + 1 :])
                if name == "inn":
                    value = re.split(r"\s*(?:/|[,;]? ?КПП)", value)[0]
                facts |= {name: value} if value and _is_plausible(name, value) else {}
    if may_be_unlabelled and cells and _LEGAL_FORM.fullmatch(cells[0]):
        facts = {"name": cells[0]} | facts
    if "name" in facts:
        name, *inn = re.split(r"[\s,;(]+ИНН(?: ?/ ?КПП)?[\s:]*(?=[0-9])", facts["name"], maxsplit=1)
        digits = re.match(r"[0-9]+", "".join(inn))
        facts = ({"inn": digits[0]} if digits else {}) | facts | {"name": name}
    return facts


def _value_after(cells: list[str]) -> str:
    if not cells or _is_bare_label(cells[0]):
        return ""
    # A blank for typing has a box for each digit, and a dash in those left over.
    boxes = "".join(takewhile(lambda cell: len(cell) == 1, cells))
    return boxes.strip("-") if len(boxes) > 1 else cells[0]


def _is_bare_label(cell: str) -> bool:
    matches = (pattern.fullmatch(cell) for pattern in _LABELLED.values())
    return any(match and not match[1] for match in matches)


def _is_plausible(name: str, value: str) -> bool:
    return name not in ("inn", "form") or bool(re.fullmatch(r"[0-9][0-9 .]*", value))


@dataclass(frozen=True)
class PeriodColumn:
    """A value may sit anywhere from `first` up to, but not including, `end`.

    `period` is 0 if the header names none.
    """

    period: int
    header: str
    first: int
    end: int


@dataclass(frozen=True)
class FormHeader:
    """With no `columns` it heads a table of something else, such as the changes in equity."""

    codes: slice | None
    columns: list[PeriodColumn]
    others: list[PeriodColumn]
    is_labelled: bool

    @property
    def has_bare_years(self) -> bool:
        return all(_YEAR_ALONE.fullmatch(column.header) for column in self.columns)


def header_at(rows: list[list[str]], index: int, own_period: int | None) -> FormHeader | None:
    """The header that starts in this row. `own_period` dates a column such as "this year"."""
    row = rows[index]
    squeezed = [squeeze(cell) for cell in row]
    coded = [at for at, cell in enumerate(squeezed) if cell in _CODE_HEADERS]
    code_column = min(coded, key=lambda at: "код" not in squeezed[at], default=None)
    is_labelled = code_column is not None or bool(_TITLE_HEADERS & set(squeezed))
    starts = [at for at, cell in enumerate(row) if cell and at > (code_column or 0)]
    if any(_OPENS_PERIOD.match(row[at]) for at in starts):
        # "За январь - декабрь", "20", "24" and "г." may each have a cell of their own.
        starts = [
            at
            for at in starts
            if not re.fullmatch(r"\d\d?|г\.?\d?|[а-я]+(?: ?[-–] ?[а-я]+)?", row[at])
            or _OPENS_PERIOD.match(row[at])
        ]
    below = rows[index + 1 : index + _HEADER_ROWS] if is_labelled else []
    found = [
        column
        for first, end in zip(starts, [*starts[1:], len(row)], strict=False)
        for column in _columns_under(row, below, first, end, own_period)
    ]
    columns, others = ([c for c in found if bool(c.period) is dated] for dated in (True, False))
    if not columns and code_column is None:
        return None
    codes = None if code_column is None else slice(code_column, starts[0] if starts else None)
    return FormHeader(codes, columns, others, is_labelled)


def _columns_under(
    row: list[str], below: list[list[str]], first: int, end: int, own_period: int | None
) -> Iterator[PeriodColumn]:
    if below and _YEAR_ALONE.fullmatch(row[first]):
        # A year may head its quarters, or be narrowed to "9 месяцев" in the next row.
        year = re.sub(r"\D", "", row[first])
        starts = [at for at in range(first, end) if any(map(str.isalpha, below[0][at]))]
        texts = [f"{below[0][at]} {year}" for at in starts]
        if any(map(parse_period, texts)):
            for text, start, stop in zip(texts, starts, [*starts[1:], end], strict=True):
                period = parse_period(re.sub("^год ", "", text, flags=re.I))
                yield PeriodColumn(period or 0, text, start, stop)
            return
    texts = [" ".join(filter(None, each[first:end])) for each in (row, *below)]
    spellings = [" ".join(texts[: n + 1]) for n in range(len(texts))]
    dated = ((_period_of(text, own_period), text) for text in (row[first], *spellings))
    period, text = next(((period, text) for period, text in dated if period), (0, texts[0]))
    yield PeriodColumn(period, text, first, end)


def is_undated(row: list[str]) -> bool:
    """Whether the row heads columns such as "this year", or a plain "Amount"."""
    return any(_relative_period(cell, QUARTERS_IN_YEAR * 2000) for cell in row[1:])


def _period_of(text: str, own_period: int | None) -> int | None:
    text = re.sub(r"\b20 (\d\d)\b", r"20\1", text)
    text = re.sub(r"(?<=г\.)\s?\d$|,? \(?(?:тыс|млн|руб).*", "", text)
    if re.fullmatch(r"\d{5}", text):
        return None
    if (match := _FIRST_DAY.fullmatch(text)) and parse_period(match[2]):
        return make_period(int(match[2]), _QUARTER_BY_FIRST_MONTH.get(str(match[1]).lower(), 1)) - 1
    return parse_period(text) or (_relative_period(text, own_period) if own_period else None)


def _relative_period(text: str, own_period: int) -> int | None:
    words = squeeze(text)
    if "предшествующ" in words:
        return year_end_before(own_period) - QUARTERS_IN_YEAR
    if re.search("наначало|декабряпредыдущ", words):
        return year_end_before(own_period)
    if re.search(
        "^за(?:аналогичн|предыдущ|прошл)|^предыдущийгод|^(?:last|previous|prior)year", words
    ):
        return own_period - QUARTERS_IN_YEAR
    is_own = re.search(
        "^(?:за|на|наконец)отчетн|^текущийгод|^(?:this|current)year|^(?:сумма|значение|value|amount)$",
        words,
    )
    return own_period if is_own else None
