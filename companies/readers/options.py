"""Reading options: what a user can state about a file that the file does not."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from enum import StrEnum
from typing import Any

from companies.statements.periods import period_from_code
from companies.statements.units import Unit

CODE_PAGES = ("cp1251", "cp866", "koi8-r", "mac-cyrillic", "cp1252")
ENCODINGS = ("utf-8", "utf-16", *CODE_PAGES)
ANY_SHAPE = "*"
IGNORE = "ignore"

# What headers mean, by `headers.stem_of`: a line code, a field, an indicator, or `IGNORE`.
ColumnMapping = Mapping[str, str]


class DecimalMark(StrEnum):
    POINT = "point"
    COMMA = "comma"


class Flows(StrEnum):
    YEAR_TO_DATE = "year-to-date"
    QUARTER = "quarter"


@dataclass(frozen=True)
class ReadOptions:
    """Options that override a file, except `company`, which only names an unnamed form.

    `indicators` are the keys that a column may give directly. `mappings` go by a table's shape.
    """

    period: int | None = None
    unit: Unit | None = None
    decimal: DecimalMark | None = None
    edition: int | None = None
    encoding: str | None = None
    company: str = ""
    flows: Flows = Flows.YEAR_TO_DATE
    mappings: Mapping[str, ColumnMapping] = field(default_factory=dict)
    indicators: frozenset[str] = frozenset()

    @classmethod
    def from_text(cls, given: Mapping[str, Any], indicators: frozenset[str]) -> "ReadOptions":
        """Build options from text that a form, the API or the command line has already checked."""
        return cls(
            period=period_from_code(given["period"]) if given.get("period") else None,
            unit=Unit(given["unit"]) if given.get("unit") else None,
            decimal=DecimalMark(given["decimal"]) if given.get("decimal") else None,
            edition=int(given["edition"]) if given.get("edition") else None,
            encoding=given.get("encoding") or None,
            company=given.get("company") or "",
            flows=Flows(given.get("flows") or Flows.YEAR_TO_DATE),
            mappings=given.get("mappings") or {},
            indicators=indicators,
        )

    def mapping_for(self, shape: str) -> ColumnMapping:
        return {**self.mappings.get(shape, {}), **self.mappings.get(ANY_SHAPE, {})}
