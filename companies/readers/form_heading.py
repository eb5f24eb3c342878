"""The rows above a printed form: whose it is, and which period each column is for."""

import re
from dataclasses import dataclass

from companies.readers.headers import squeeze
from companies.statements.periods import QUARTERS_IN_YEAR, parse_period, year_end_before

_LABELS = {
    "inn": r"инн|inn|идентификационный номер налогоплательщика|tax ?id",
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


def facts_in(row: list[str]) -> dict[str, str]:
    """What a row above the table says of the company. An auditor's details are not its own."""
    cells = [cell for cell in row if cell]
    if any("аудитор" in cell.lower() for cell in cells):
        return {}
    facts: dict[str, str] = {}
    for index, cell in enumerate(cells):
        for name, pattern in _LABELLED.items():
            if match := pattern.fullmatch(cell):
                value = match[1] or _value_after(cells[index + 1 :])
                facts |= {name: value} if value and _is_plausible(name, value) else {}
    if not facts and cells and _LEGAL_FORM.fullmatch(cells[0]):
        name, *inn = re.split(r"[\s,;(]+ИНН[\s:]*", cells[0], maxsplit=1)
        digits = re.match(r"\d+", "".join(inn))
        facts = {"name": name} | ({"inn": digits[0]} if digits else {})
    return facts


def _value_after(cells: list[str]) -> str:
    if not cells or _is_bare_label(cells[0]):
        return ""
    # A blank for typing has a box for each digit.
    return "".join(cells) if len(cells) > 1 and all(len(cell) == 1 for cell in cells) else cells[0]


def _is_bare_label(cell: str) -> bool:
    matches = (pattern.fullmatch(cell) for pattern in _LABELLED.values())
    return any(match and not match[1] for match in matches)


def _is_plausible(name: str, value: str) -> bool:
    return name not in ("inn", "form") or bool(re.fullmatch(r"[0-9][0-9 .]*", value))


@dataclass(frozen=True)
class PeriodColumn:
    """A value may sit anywhere from `first` up to, but not including, `end`."""

    period: int
    header: str
    first: int
    end: int


@dataclass(frozen=True)
class FormHeader:
    """With no `columns` it heads a table of something else, such as the changes in equity."""

    code_column: int | None
    columns: list[PeriodColumn]
    is_labelled: bool


def header_at(rows: list[list[str]], index: int, own_period: int | None) -> FormHeader | None:
    """The header that starts in this row. `own_period` dates a column such as "this year"."""
    row = rows[index]
    squeezed = [squeeze(cell) for cell in row]
    code_column = next((at for at, cell in enumerate(squeezed) if cell in _CODE_HEADERS), None)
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
    columns = []
    for first, end in zip(starts, [*starts[1:], len(row)], strict=False):
        texts = [" ".join(filter(None, each[first:end])) for each in (row, *below)]
        spellings = [" ".join(texts[: n + 1]) for n in range(len(texts))]
        dated = ((_period_of(text, own_period), text) for text in (row[first], *spellings))
        period, text = next(((period, text) for period, text in dated if period), (None, ""))
        if period:
            columns.append(PeriodColumn(period, text, first, end))
    if not columns and code_column is None:
        return None
    return FormHeader(code_column, columns, is_labelled)


def is_undated(row: list[str]) -> bool:
    """Whether the row heads columns such as "this year", or a plain "Amount"."""
    return any(_relative_period(cell, QUARTERS_IN_YEAR * 2000) for cell in row[1:])


def _period_of(text: str, own_period: int | None) -> int | None:
    text = re.sub(r"\b20 (\d\d)\b", r"20\1", text)
    text = re.sub(r"(?<=г\.)\s?\d$|,? \(?(?:тыс|млн|руб).*", "", text)
    if re.fullmatch(r"\d{5}", text):
        return None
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
