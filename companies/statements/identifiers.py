"""Company identifiers: an INN, or any other text."""

import re

from stdnum.ru import inn

MAX_IDENTIFIER_LENGTH = 200
MAX_NAME_LENGTH = 500

_PLACEHOLDERS = {
    "n/a",
    "#n/a",
    "nan",
    "null",
    "none",
    "н/д",
    "#н/д",
    "нет",
    "нет данных",
    "не указан",
}
_INN_WITHOUT_ZERO = re.compile(r"[0-9]{9}|[0-9]{11}")
_WHOLE_NUMBER = re.compile(r"([0-9]{9,12})[.,]0+")
_WITH_KPP = re.compile(r"([0-9]{10}) ?/ ?[0-9]{9}")
_GROUPED_DIGITS = re.compile(r"[0-9]{1,3}(?:[ ,.'][0-9]{3}){2,3}")
_SCIENTIFIC = re.compile(r"[0-9](?:[.,][0-9]+)?[eE]\+[0-9]+")


def is_placeholder(text: str) -> bool:
    """Return whether a cell is only a placeholder, such as "n/a" or a dash."""
    return text.lower() in _PLACEHOLDERS or not any(map(str.isalnum, text))


def clean_identifier(text: str) -> str:
    """Undo what a spreadsheet does to an INN. Other identifiers stay as they were written."""
    if len(text) in (10, 12) and text.isdigit():
        return text
    identifier = " ".join(text.split())
    if is_placeholder(identifier):
        return ""
    if match := _WHOLE_NUMBER.fullmatch(identifier) or _WITH_KPP.fullmatch(identifier):
        identifier = match[1]
    if _GROUPED_DIGITS.fullmatch(identifier):
        digits = re.sub(r"\D", "", identifier)
        if inn.is_valid(digits) or inn.is_valid("0" + digits):
            identifier = digits
    if _INN_WITHOUT_ZERO.fullmatch(identifier) and inn.is_valid("0" + identifier):
        return "0" + identifier
    return identifier


def lost_its_digits(identifier: str) -> bool:
    """Return whether a spreadsheet rounded it, as in 7.45E+09, which many companies would share."""
    return bool(_SCIENTIFIC.fullmatch(identifier))
