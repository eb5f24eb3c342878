"""What a user can say about a file that the file does not say itself."""

from collections.abc import Mapping
from dataclasses import dataclass
from enum import StrEnum

from companies.statements.periods import period_from_code
from companies.statements.units import Unit

CODE_PAGES = ("cp1251", "cp866", "koi8-r", "mac-cyrillic", "cp1252")
ENCODINGS = ("utf-8", "utf-16", *CODE_PAGES)


class DecimalMark(StrEnum):
    POINT = "point"
    COMMA = "comma"


@dataclass(frozen=True)
class ReadOptions:
    """Each option overrides the file. `indicators` are the keys that a column may give directly."""

    period: int | None = None
    unit: Unit | None = None
    decimal: DecimalMark | None = None
    edition: int | None = None
    encoding: str | None = None
    indicators: frozenset[str] = frozenset()

    @classmethod
    def from_text(cls, given: Mapping[str, str], indicators: frozenset[str]) -> "ReadOptions":
        """From options that a form, the API or the command line has already checked."""
        return cls(
            period=period_from_code(given["period"]) if given.get("period") else None,
            unit=Unit(given["unit"]) if given.get("unit") else None,
            decimal=DecimalMark(given["decimal"]) if given.get("decimal") else None,
            edition=int(given["edition"]) if given.get("edition") else None,
            encoding=given.get("encoding") or None,
            indicators=indicators,
        )
