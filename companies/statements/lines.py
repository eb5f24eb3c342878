"""The lines of the statutory forms, and the items that methods know them by."""

import csv
from dataclasses import dataclass
from enum import StrEnum
from importlib import resources


class Form(StrEnum):
    BALANCE = "balance"
    PROFIT_AND_LOSS = "profit_and_loss"
    CASH_FLOW = "cash_flow"
    NOTES = "notes"


_FORM_BY_FIRST_DIGIT = {"1": Form.BALANCE, "2": Form.PROFIT_AND_LOSS, "4": Form.CASH_FLOW}


@dataclass(frozen=True)
class Line:
    """A line of a form. One from the notes has no number, and its item is its code."""

    code: str
    item: str
    en: str
    ru: str
    aliases: tuple[str, ...]

    @property
    def form(self) -> Form:
        return _FORM_BY_FIRST_DIGIT.get(self.code[0], Form.NOTES)

    @property
    def number(self) -> str:
        return "" if self.form is Form.NOTES else self.code

    @property
    def is_money(self) -> bool:
        return self.code != "headcount"

    @property
    def is_flow(self) -> bool:
        return self.form is not Form.BALANCE and self.is_money

    @property
    def is_outlay(self) -> bool:
        """Return whether only the magnitude counts, because sources disagree on the sign."""
        return (
            self.code in {"1320", "2120", "2210", "2220", "2330", "2350"}
            or self.code.startswith(("412", "422", "432"))
            or (self.form is Form.NOTES and self.is_money)
        )

    def title(self, language: str | None) -> str:
        return self.ru if language == "ru" else self.en


def _load_lines() -> dict[str, Line]:
    table = resources.files(__package__).joinpath("lines.csv").read_text("utf-8")
    return {
        row["code"]: Line(
            code=row["code"],
            item=row["item"],
            en=row["en"],
            ru=row["ru"],
            aliases=tuple(filter(None, row["aliases"].split("|"))),
        )
        for row in csv.DictReader(table.splitlines())
    }


LINES = _load_lines()
ITEMS = {line.item: line for line in LINES.values() if line.item}
# Any line can be named in a formula, whether or not it has an item.
NAMED_LINES = ITEMS | {f"line_{line.number}": line for line in LINES.values() if line.number}


def is_money(key: str) -> bool:
    return key in LINES and LINES[key].is_money


def codes_of(form: Form) -> list[str]:
    return [code for code, line in LINES.items() if line.form is form]
