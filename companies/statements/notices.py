"""Messages to the user about a file. They are kept untranslated, and worded for each reader."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field, replace
from enum import StrEnum
from typing import Any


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
    file: str = ""

    def describe(self, translate: Callable[[str], str] = str) -> str:
        parts = [
            ("%s", self.file),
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
    values: Mapping[str, Any] = field(default_factory=dict)
    place: Place = Place()
    company: str = ""
    period: str = ""

    def message(
        self,
        translate: Callable[[str], str] = str,
        format_amount: Callable[[float], str] = plain_amount,
    ) -> str:
        def spelled(value: Any) -> Any:
            if isinstance(value, Place):
                return value.describe(translate)
            return format_amount(value) if isinstance(value, float) else value

        return translate(self.template) % {name: spelled(v) for name, v in self.values.items()}

    def in_file(self, name: str) -> "Notice":
        """Return the notice with its file named, unless it has a full path from inside a zip."""
        return self if self.place.file else replace(self, place=replace(self.place, file=name))


def by_place(notices: Iterable[Notice]) -> list[Notice]:
    return sorted(notices, key=lambda n: (n.place.file, n.place.sheet, n.place.row or 0))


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
    """Cut a user's text to fit in one line of a message."""
    line = " ".join(text.split())
    return line if len(line) <= length else line[: length - 1] + "…"
