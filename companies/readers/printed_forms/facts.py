"""Tracks the company and the unit of each table in a printout."""

import re
from dataclasses import dataclass, field, replace

from companies.readers.drafts import Filer
from companies.readers.options import ReadOptions
from companies.readers.tables.descriptions import SIMPLIFIED_BY_FORM
from companies.statements.identifiers import clean_identifier
from companies.statements.units import Unit, parse_unit, unclear_unit, unit_in_title

_PER_SHARE = re.compile("на акцию|per share", re.I)


@dataclass
class Preamble:
    """The text before a run of lines: facts, and captions, which may name a unit."""

    facts: dict[str, str] = field(default_factory=dict)
    captions: list[str] = field(default_factory=list)

    def learn(self, facts: dict[str, str]) -> None:
        self.facts = facts | self.facts

    def unit(self) -> Unit | None:
        if "unit" not in self.facts:
            return unit_in_title("\n".join(c for c in self.captions if not _PER_SHARE.search(c)))
        # The words and the OKEI code beside them must agree, where each is clear.
        units = {parse_unit(text) for text in self.facts["unit"].split("\n")} - {None}
        if len(units) == 1:
            return units.pop()
        raise unclear_unit()


@dataclass(frozen=True)
class _Run:
    company: int
    facts: dict[str, str]
    unit: Unit | None


class Runs:
    """A printout's runs of lines. Each inherits from the last what its preamble does not state."""

    def __init__(self, options: ReadOptions) -> None:
        self.options = options
        self._runs: list[_Run] = []
        self._companies: list[Preamble] = []
        self._first_units: dict[int, Unit] = {}

    def current(self, preamble: Preamble) -> int:
        """Return the index of a line's run. Any text since the last line starts a new run."""
        if self._runs and not preamble.facts and not preamble.captions:
            return len(self._runs) - 1
        facts, unit = preamble.facts, self.options.unit or preamble.unit()
        if not self._runs or _is_another(self._companies[-1].facts, facts):
            self._companies.append(Preamble())
        else:
            facts, unit = self._runs[-1].facts | facts, unit or self._runs[-1].unit
        company = len(self._companies) - 1
        self._companies[company].learn(facts)
        if unit:
            self._first_units.setdefault(company, unit)
        self._runs.append(_Run(company, facts, unit))
        return len(self._runs) - 1

    def close(self, footer: Preamble) -> None:
        """Fill gaps in the last company's facts from the text after its last line."""
        if self._companies and not _is_another(self._companies[-1].facts, footer.facts):
            self._companies[-1].learn(footer.facts)
            self._companies[-1].captions += footer.captions

    def learn(self, run: int, facts: dict[str, str]) -> None:
        self._companies[self.company(run)].learn(facts)

    def company(self, run: int) -> int:
        return self._runs[run].company

    def unit(self, run: int) -> Unit | None:
        company = self.company(run)
        stated = self._runs[run].unit or self._first_units.get(company)
        return stated or self._companies[company].unit()

    def filer(self, run: int) -> Filer:
        company = self._companies[self.company(run)].facts
        facts = company | self._runs[run].facts
        filer = Filer.tidied(
            _inn(company), company.get("name", ""), facts.get("industry", ""), self.options
        )
        return replace(
            filer,
            unit=self.unit(run) or Unit.THOUSAND,
            simplified=SIMPLIFIED_BY_FORM.get(facts.get("form", "")),
        )


def _inn(facts: dict[str, str]) -> str:
    return clean_identifier(facts.get("inn", "").replace(" ", ""))


def _is_another(known: dict[str, str], facts: dict[str, str]) -> bool:
    if _inn(known) and _inn(facts):
        return _inn(known) != _inn(facts)
    return "name" in known and "name" in facts and known["name"] != facts["name"]
