"""Units of money. Amounts are held in thousands."""

import re
from enum import StrEnum

from companies.statements.notices import Place, UnreadableFileError, refusal
from companies.statements.notices import gettext_noop as _

ASSUMED_UNIT = _("The file states no unit, so amounts are read as thousands.")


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
_RUB = r"(?:руб\w*|р|rub|rur)"
_MILLIONS = (
    r"\b(?:млн|миллион(?:а|ы|ов|ах)?|millions?|mln|mn|mio)\b|\bмлнруб"
    rf"|\b{_RUB}\.? ?mm?\b|\b(?:mm?|м)\.? ?{_RUB}\b"
)
_THOUSANDS = (
    r"\b(?:тыс|тысяч(?:а|и|ах)?|thous\w*|ths|thsd)\b|\bтысруб|['’]000"
    rf"|\b{_RUB}\.? ?(?:k|th|000s?)\b|(?<![0-9] )\b(?:т|k|th|1?000)\.? ?{_RUB}\b"
)
_BY_WORDS = [
    (re.compile(_MILLIONS), Unit.MILLION),
    (re.compile(_THOUSANDS), Unit.THOUSAND),
    (re.compile(_CURRENCY), Unit.ONE),
]
UNIT_WORDS = r"(?:в )?(?:(?:тыс|млн|миллион|т\b)\w*\.? ?)?(?:руб(?:л\w+)?\.?|₽)"
_SUM_OF_MONEY = re.compile(
    rf"(?<![0-9.])(?!(?:19|20)[0-9][0-9]\b)[0-9]+(?:[.,][0-9]+)? ?"
    rf"(?:(?:тыс|млн|млрд|миллиа?[ор]|thousand|million|billion|mln|bn)\w*\.? ?{_CURRENCY}?"
    rf"|{_CURRENCY})"
)
# A company may be called «Миллион мелочей».
_NAME = re.compile(r"\b(?:ооо|[позн]?ао|ответственностью|общество) ?[«\"“][^»\"”\n]*")
_BILLIONS = re.compile(r"\b(?:млрд|миллиард\w*|трлн|триллион\w*|billions?|bl?n)\b")


def mentions_billions(text: str) -> bool:
    return bool(_BILLIONS.search(text.lower()))


def unit_mentioned(text: str) -> Unit | None:
    """Return the unit that a title or a header names in words, if it is clear."""
    words = text.lower()
    units = [unit for pattern, unit in _BY_WORDS if pattern.search(words)]
    # A blank form offers both: "тыс. руб. (млн. руб.)".
    if mentions_billions(words) or {Unit.THOUSAND, Unit.MILLION} <= set(units):
        return None
    return units[0] if units else None


def unit_in_title(title: str, sheet: str = "") -> Unit | None:
    """Return the one unit that the text above a table states. "Over 800 million" states none."""
    words = _SUM_OF_MONEY.sub(" ", _NAME.sub(" ", title.lower()))
    units = {unit for pattern, unit in _BY_WORDS[:-1] if pattern.search(words)}
    alone = {unit_mentioned(line) for line in words.split("\n") if re.fullmatch(UNIT_WORDS, line)}
    if len(units) > 1 or len(alone) > 1 or mentions_billions(words):
        raise unclear_unit(sheet)
    return units.pop() if units else unit_mentioned(words)


def unclear_unit(sheet: str = "") -> UnreadableFileError:
    template = _("It is not clear which unit some of the amounts are in. State the unit.")
    return refusal("ambiguous_unit", template, place=Place(sheet), option="unit")


def parse_unit(cell: str) -> Unit | None:
    """Parse a cell that holds only a unit: an OKEI code, or words."""
    return _BY_CODE.get(re.sub(r"[.,]0+$", "", cell.strip().lower())) or unit_mentioned(cell)
