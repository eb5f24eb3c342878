"""Parses a printed form's header: where its titles and codes are, and each column's period."""

import re
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from itertools import pairwise

from companies.readers.headers import squeeze
from companies.statements.periods import (
    QUARTERS_IN_YEAR,
    make_period,
    names_part_of_year,
    parse_period,
    year_end_before,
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
_ANY_PERIOD = make_period(2000)
_FRAGMENT = re.compile(r"\d\d?|г\.?\d?|[а-я]+(?: ?[-–] ?[а-я]+)?")
_NOT_THE_AMOUNT = re.compile(r"%|процент|доля|уд\w*\.? ?вес|план|бюджет|прогноз|откл|измен", re.I)
_YEAR_ALONE = re.compile(r"(?:за )?[0-9]{4} ?(?:год|г\.?)?", re.I)
_FIRST_DAY = re.compile(
    r"на (?:начало|0?1[. ]?(01|04|07|10|января|апреля|июля|октября))"
    r"[. ]?([0-9]{4}) ?(?:года|г\.?)?",
    re.I,
)
_QUARTER_BY_FIRST_MONTH = {"04": 2, "апреля": 2, "07": 3, "июля": 3, "10": 4, "октября": 4}

Row = tuple[int, list[str]]


@dataclass(frozen=True)
class PeriodColumn:
    """A period's column, whose value may be anywhere from `first` up to, but not including, `end`.

    `period` is 0 if the header names none.
    """

    period: int
    header: str
    first: int
    end: int

    def cells(self, row: list[str]) -> list[str]:
        return [cell for cell in row[self.first : self.end] if cell]


@dataclass(frozen=True)
class FormHeader:
    """A form's header. With no `columns` it heads another table, such as the changes in equity."""

    codes: slice | None
    columns: list[PeriodColumn]
    others: list[PeriodColumn]
    is_labelled: bool

    def figures(self, row: list[str]) -> list[str]:
        return [cell for column in self.columns for cell in column.cells(row)]

    def labels(self, row: list[str]) -> list[str]:
        """Return the cells before the amounts, and the titles and codes that stand after them."""
        first = self.columns[0].first
        titles = [c for c in self.others if squeeze(c.header) in _TITLE_HEADERS]
        after = [cell for column in titles for cell in column.cells(row)]
        after += row[self.codes] if self.codes and self.codes.start > first else []
        return [cell for cell in (*row[:first], *after) if cell]

    @property
    def has_bare_years(self) -> bool:
        return all(_YEAR_ALONE.fullmatch(column.header) for column in self.columns)


def header_at(rows: list[list[str]], index: int, own_period: int | None) -> FormHeader | None:
    """Return the header that starts in this row, if any. `own_period` dates "this year"."""
    row = rows[index]
    squeezed = [squeeze(cell) for cell in row]
    coded = [at for at, cell in enumerate(squeezed) if cell in _CODE_HEADERS]
    code_column = min(coded, key=lambda at: "код" not in squeezed[at], default=None)
    is_labelled = code_column is not None or bool(_TITLE_HEADERS & set(squeezed))
    left = code_column or 0
    # "Стр." beside a date is the number of a page, and "Код" is not.
    if is_labelled and (code_column is None or re.search("код|code", squeezed[code_column])):
        titled = (at for at, cell in enumerate(squeezed) if cell in _TITLE_HEADERS)
        edge = max(left, next(titled, 0))
        left = next((at - 1 for at in range(edge) if _period_of(row[at], own_period)), left)
    starts = [at for at, cell in enumerate(row) if cell and at > left]
    if any(_OPENS_PERIOD.match(row[at]) for at in starts):
        # "За январь - декабрь", "20", "24" and "г." may each have a cell of their own.
        starts = [
            at
            for at in starts
            if not _FRAGMENT.fullmatch(row[at]) or _OPENS_PERIOD.match(row[at]) or at == code_column
        ]
    below = rows[index + 1 : index + _HEADER_ROWS] if is_labelled else []
    if is_labelled and index:
        row = _narrowed_from_above(rows[index - 1], row)
    found = [
        column
        for first, end in pairwise([*starts, len(row)])
        if first != code_column
        for column in _columns_under(row, below, first, end, own_period)
    ]
    columns, others = ([c for c in found if bool(c.period) is dated] for dated in (True, False))
    if code_column is None:
        return FormHeader(None, columns, others, is_labelled) if columns else None
    codes = slice(code_column, next((at for at in starts if at > code_column), None))
    return FormHeader(codes, columns, others, is_labelled)


def _narrowed_from_above(above: list[str], row: list[str]) -> list[str]:
    """Join years to a heading above, such as "9 месяцев" or "На 30 сентября", that narrows them."""
    narrowed, spanning = row[:1], ""
    for upper, cell in zip(above[1:], row[1:], strict=True):
        spanning, both = upper or spanning, f"{upper or spanning} {cell}"
        is_narrowed = spanning and _YEAR_ALONE.fullmatch(cell) and parse_period(both)
        narrowed.append(both if is_narrowed else cell)
    return narrowed


def _columns_under(
    row: list[str], below: list[list[str]], first: int, end: int, own_period: int | None
) -> list[PeriodColumn]:
    if below and (parts := _parts_under(row[first], below[0], first, end, own_period)):
        return parts
    texts = [" ".join(filter(None, each[first:end])) for each in (row, *below)]
    spellings = [" ".join(texts[: n + 1]) for n in range(len(texts))]
    dated = ((_period_of(text, own_period), text) for text in (row[first], *spellings))
    period, text = next(((period, text) for period, text in dated if period), (0, texts[0]))
    return [PeriodColumn(period, text, first, end)]


def _parts_under(
    upper: str, lower: list[str], first: int, end: int, own_period: int | None
) -> list[PeriodColumn]:
    """Return the columns that the next row divides a header into, if it does."""
    starts = [at for at in range(first, end) if lower[at]]
    cells = [lower[at] for at in starts]
    are_words = all(re.search(r"[^\W\d]|%", cell) for cell in cells)
    period = _period_of(upper, own_period)

    def columns(texts: list[str], periods: Iterable[int | None]) -> list[PeriodColumn]:
        parts = zip(periods, texts, pairwise([*starts, end]), strict=True)
        return [PeriodColumn(each or 0, text, *span) for each, text, span in parts]

    if _YEAR_ALONE.fullmatch(upper) and are_words:
        # A year may head its quarters, or be narrowed to "9 месяцев".
        texts = [f"{cell} {re.sub(r'[^0-9]', '', upper)}" for cell in cells]
        if any(map(parse_period, texts)):
            return columns(texts, (parse_period(re.sub("(?i)^год ", "", t)) for t in texts))
    if period and are_words and any(map(_NOT_THE_AMOUNT.search, cells)):
        periods = (None if _NOT_THE_AMOUNT.search(cell) else period for cell in cells)
        return columns([f"{upper}, {cell}" for cell in cells], periods)
    is_header = all(not cell or _period_of(cell, None) for cell in lower[:first])
    if is_header and not _period_of(upper, None) and all(_period_of(c, None) for c in cells):
        # "На 31 декабря" says more of the years under it, and "Сумма" does not.
        texts = [f"{upper} {cell}" for cell in cells] if names_part_of_year(upper) else cells
        return columns(texts, (_period_of(text, None) for text in texts))
    return []


def one_under_another(rows: list[list[str]], is_line: Callable[[str], object]) -> list[Row]:
    """Return numbered rows, moving the right of two side-by-side tables below the left one."""
    numbered, index = list[Row](), 0
    while index < len(rows):
        middle, end = _second_table(rows[index]), index + 1
        if middle is None:
            numbered.append((index, rows[index]))
        else:
            for at in range(index + 1, len(rows)):
                if _second_table(rows[at]) or _CODE_HEADERS & set(map(squeeze, rows[at])):
                    break
                end = at + 1 if any(map(is_line, rows[at][middle : middle + 2])) else end
            for side in (range(middle), range(middle, len(rows[index]))):
                numbered += [
                    (at, [cell if n in side else "" for n, cell in enumerate(rows[at])])
                    for at in range(index, end)
                ]
        index = end
    return numbered


def _second_table(row: list[str]) -> int | None:
    squeezed = [squeeze(cell) for cell in row]
    labels = [at for at, cell in enumerate(squeezed) if cell in _CODE_HEADERS | _TITLE_HEADERS]
    if len(labels) < 2:
        return None
    dated = [at for at, cell in enumerate(row) if _period_of(cell, _ANY_PERIOD)]
    middle = next((at for at in labels if dated and dated[0] < at < dated[-1]), None)
    kinds = [squeezed[at] in _CODE_HEADERS for at in labels]
    return middle if middle and kinds.count(squeezed[middle] in _CODE_HEADERS) > 1 else None


def is_undated(row: list[str]) -> bool:
    """Return whether the row heads columns such as "this year", or a plain "Amount"."""
    return any(_relative_period(cell, _ANY_PERIOD) for cell in row[1:])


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
