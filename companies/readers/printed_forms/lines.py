"""Matches the rows of a printout to the lines of the statements."""

import re
from itertools import chain

from companies.readers.headers import is_amount, meaning_of, squeeze
from companies.readers.options import ANY_SHAPE, ReadOptions
from companies.readers.printed_forms.columns import FormHeader
from companies.statements.lines import LINES, Form

_SECTION = re.compile(
    r"(?:раздел)?[iv1-5]{0,3}((?:вне)?оборотные|(?:долго|кратко)срочные)(?:активы|обязательства)"
)
# A published form has no codes, and uses some titles in two sections.
_BY_SECTION = {
    "внеоборотные": {"финансовыевложения": "1170"},
    "оборотные": {"финансовыевложения": "1240"},
    "долгосрочные": {
        "заемныесредства": "1410",
        "оценочныеобязательства": "1430",
        "прочиеобязательства": "1450",
    },
    "краткосрочные": {
        "заемныесредства": "1510",
        "оценочныеобязательства": "1540",
        "прочиеобязательства": "1550",
    },
}
_ONLY_SIMPLIFIED = ("финансовыеидругиеоборотныеактивы", "нематериальныефинансовыеидругие")
_FOOTNOTE = re.compile(r"(?<=[а-я)]) ?[0-9¹²³⁴⁵⁶⁷⁸⁹*]$")
_RESULTS = ("1370", "2100", "2200", "2300", "2400")


def key_of(text: str, options: ReadOptions) -> str:
    meaning = meaning_of(text, options.indicators, options.mappings.get(ANY_SHAPE))
    is_plain = (
        meaning
        and is_amount(meaning.key)
        and not meaning.period
        and not re.fullmatch(r"\d{5}", text)
    )
    return meaning.key if meaning and is_plain else ""


class Lines:
    """A matcher for one sheet's rows, in order: a title's meaning depends on what is above it."""

    def __init__(self, options: ReadOptions) -> None:
        self.options, self._section, self._last = options, "", ""

    def key(self, row: list[str], header: FormHeader | None) -> str:
        if title := _SECTION.fullmatch(squeeze("".join(row))):
            self._section = title[1]
        key = self._key(row, header) if header and header.columns else ""
        if key in ("1100", "1400", "1600", "1700") and re.search("[0-9]", "".join(row)):
            self._section = ""
        self._last = key or self._last
        return key

    def _key(self, row: list[str], header: FormHeader) -> str:
        labels = [_FOOTNOTE.sub("", label) for label in header.labels(row)]
        keys = (key_of(label, self.options) for label in labels)
        if header.codes is None:
            codes = (key_of(label, self.options) for label in labels if label in LINES)
            return next(filter(None, chain(codes, keys, map(self._by_place, labels))), "")
        if code := "".join(row[header.codes]):
            # The simplified form gives all of equity the code of its largest part.
            is_equity = code in ("1310", "1370") and "капиталирезервы" in map(squeeze, labels)
            return "1300" if is_equity else key_of(code, self.options)
        # A statutory title with no code is a heading, or detail of the line above it.
        return next((k for k in keys if k and (k not in LINES or LINES[k].form is Form.NOTES)), "")

    def _by_place(self, label: str) -> str:
        if squeeze(label) == "баланс" and "1100" <= self._last < "1600":
            return "1600" if self._last < "1300" else "1700"
        return _BY_SECTION.get(self._section, {}).get(squeeze(label), "")


def is_of_simplified_form(labels: list[str]) -> bool:
    return any(squeeze(label).startswith(_ONLY_SIMPLIFIED) for label in labels)


def is_unsigned_loss(key: str, labels: list[str], figures: list[str]) -> bool:
    """Return whether only the title, such as "Чистый убыток", says the amounts are negative."""
    title = " ".join(labels).lower()
    is_loss = key in _RESULTS and "убыток" in title and "прибыл" not in title
    return is_loss and not any(re.match(r"[-−–(]\s*[0-9]|\($", cell) for cell in figures)
