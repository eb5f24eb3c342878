"""What a user is told about a file. It is kept untranslated, and worded for each reader."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from enum import StrEnum


def gettext_noop(message: str) -> str:
    """Mark a message for translation, in code that must not import Django."""
    return message


_ = gettext_noop


class Level(StrEnum):
    SKIPPED = "skipped"
    WARNING = "warning"
    INFO = "info"


def plain_amount(amount: float) -> str:
    return f"{amount:.3f}".rstrip("0").rstrip(".")


@dataclass(frozen=True)
class Place:
    sheet: str = ""
    row: int | None = None
    column: str = ""

    def describe(self, translate: Callable[[str], str] = str) -> str:
        parts = [
            (_("sheet “%s”"), self.sheet),
            (_("row %s"), self.row),
            (_("column “%s”"), self.column),
        ]
        return ", ".join(translate(template) % value for template, value in parts if value)


@dataclass(frozen=True)
class Notice:
    level: Level
    code: str
    template: str
    values: Mapping[str, str | int | float] = field(default_factory=dict)
    place: Place = Place()
    company: str = ""
    period: str = ""

    def message(
        self,
        translate: Callable[[str], str] = str,
        format_amount: Callable[[float], str] = plain_amount,
    ) -> str:
        values = {
            name: format_amount(value) if isinstance(value, float) else value
            for name, value in self.values.items()
        }
        return translate(self.template) % values


class UnreadableFileError(Exception):
    """The file gives no statements. `option` names the setting that would let it be read."""

    def __init__(self, notice: Notice, option: str = "") -> None:
        super().__init__(notice.message())
        self.notice = notice
        self.option = option


def refusal(
    code: str, template: str, *, place: Place | None = None, option: str = "", **values: str | int
) -> UnreadableFileError:
    return UnreadableFileError(
        Notice(Level.SKIPPED, code, template, values, place or Place()), option
    )


def excerpt(text: str, length: int = 60) -> str:
    """A user's text, cut to fit in one line of a message."""
    line = " ".join(text.split())
    return line if len(line) <= length else line[: length - 1] + "…"
