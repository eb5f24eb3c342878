"""Units of money. Amounts are held in thousands."""

import re
from enum import StrEnum


class Unit(StrEnum):
    ONE = "one"
    THOUSAND = "thousand"
    MILLION = "million"

    @property
    def roubles(self) -> int:
        return {"one": 1, "thousand": 1_000, "million": 1_000_000}[self.value]


_BY_CODE = {
    **dict.fromkeys(("383", "one"), Unit.ONE),
    **dict.fromkeys(("384", "k"), Unit.THOUSAND),
    **dict.fromkeys(("385", "m"), Unit.MILLION),
}
_CURRENCY = r"(?:\b(?:руб|рубль|рубли|рублей|рублях|rub|rur|r[o]?ubles?)\b|₽)"
_BY_WORDS = [
    (re.compile(r"\b(?:млн|миллион\w*|millions?|mln|mn)\b|\bмлнруб|\brub ?m\b"), Unit.MILLION),
    (re.compile(r"\b(?:тыс|тысяч\w*|thousands?|ths)\b|\bтысруб|\bт\. ?р\b|'000"), Unit.THOUSAND),
    (re.compile(_CURRENCY), Unit.ONE),
]
_BILLIONS = re.compile(r"\b(?:млрд|миллиард\w*|billions?|bn)\b")


def mentions_billions(text: str) -> bool:
    return bool(_BILLIONS.search(text.lower()))


def unit_mentioned(text: str) -> Unit | None:
    """The unit that a title or a header names in words."""
    words = text.lower()
    if mentions_billions(words):
        return None
    return next((unit for pattern, unit in _BY_WORDS if pattern.search(words)), None)


def parse_unit(cell: str) -> Unit | None:
    """The unit in a cell that holds nothing else: an OKEI code, or words."""
    return _BY_CODE.get(re.sub(r"[.,]0+$", "", cell.strip().lower())) or unit_mentioned(cell)
