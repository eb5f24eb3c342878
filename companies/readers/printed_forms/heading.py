"""Reads the company's details from the rows above a printed form."""

import re
from itertools import takewhile

_LABELS = {
    "inn": r"инн(?: ?/ ?кпп| организации)?|inn|идентификационный номер налогоплательщика|tax ?id",
    "name": (
        r"организация|(?:полное )?наименование (?:организации|юридического лица)|"
        r"полное наименование|компания|предприятие|company(?: name)?|organi[sz]ation"
    ),
    "industry": (
        r"(?:(?:основной )?(?:код )?вида? (?:экономической )?деятельности,? \(?|основной )?"
        r"(?:код )?(?:по )?оквэд(?:[ -]?2(?![.,]?[0-9]))?|okved ?2?|industry"
    ),
    "unit": r"(?:код )?(?:по )?океи|единица измерения|ед\. ?изм\.?|units?",
    "form": r"(?:форма )?по кнд|кнд",
}
_LABELLED = {
    name: re.compile(rf"(?:{label})\b[\s:.)№–—-]*(.*)", re.I) for name, label in _LABELS.items()
}
_LEGAL_FORM = re.compile(
    r"(?:ООО|[ПОЗН]?АО|Ф?ГУП|МУП|(?i:общество с огр|\w* ?акционерное общество))\b.*|"
    r".* (?:Ltd|LLC|JSC)\.?|(?!.*форма)[^,:]{1,60},? (?:ООО|[ПОЗ]?АО)"
)
_AUDITOR = re.compile(r"аудиторской организации|аудитора\b|^аудитор(?:ская организация)?\b", re.I)


def mentions_auditor(row: list[str]) -> bool:
    return any(map(_AUDITOR.search, row))


def facts_in(row: list[str], may_be_unlabelled: bool = True) -> dict[str, str]:
    """Return the company's details in a row above the table, ignoring an auditor's."""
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
                if name == "unit" and value and name in facts:
                    value = f"{facts[name]}\n{value}"
                facts |= {name: value} if value and _is_plausible(name, value) else {}
    if may_be_unlabelled and cells and _LEGAL_FORM.fullmatch(cells[0]):
        facts = {"name": cells[0]} | facts
    if "name" in facts:
        name, *inn = re.split(r"[\s,;(]+ИНН(?: ?/ ?КПП)?[\s:]*(?=[0-9])", facts["name"], maxsplit=1)
        digits = re.match(r"[0-9]+", "".join(inn))
        facts = ({"inn": digits[0]} if digits else {}) | facts | {"name": name}
    return facts


def facts_under(row: list[str], below: list[str]) -> dict[str, str]:
    """Return the company's details from a row of labels whose values are in the next row."""
    labels = [cell for cell in row if cell]
    if sum(map(_is_bare_label, labels)) < 2 or facts_in(row):
        return {}
    pairs = (facts_in(list(pair), False) for pair in zip(row, below, strict=True))
    return {name: value for facts in pairs for name, value in facts.items()}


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
