"""A candidate as the pages, the API, the exports and the protocol show it."""

from collections.abc import Iterator
from dataclasses import dataclass, fields
from functools import cached_property

import pandas as pd
from django.utils.translation import gettext as _

from companies.common.ui import formats
from companies.filings.regions import region_title
from companies.statements.frames import cells_of
from diagnostics.methods.programmes.candidates import Bar
from diagnostics.methods.programmes.decision import Outcome
from diagnostics.methods.programmes.explanation import Contribution, contributions
from diagnostics.methods.programmes.record import Record
from diagnostics.methods.programmes.terms import Override, Requirement
from diagnostics.programmes import wording


@dataclass(frozen=True)
class RuleResult:
    rule: Requirement
    value: float | str
    is_met: bool
    text: str
    value_text: str


@dataclass(frozen=True)
class Firm:
    record: Record
    row: int
    company: str
    company_id: int
    name: str
    industry: str
    group: str
    region: str
    filing_id: int
    doubts: str
    requested: float | None
    outcome: str
    exclusion: str
    selected: bool
    position: float | None
    rank: float | None
    score: float | None
    cut_off: float | None
    gap: float | None
    tied: bool
    unknown: int
    far_out: bool
    best_rank: float | None
    worst_rank: float | None
    share_selected: float | None
    close_call: bool

    def __str__(self) -> str:
        return formats.short_name(self.name) or self.company

    @property
    def outcome_title(self) -> str:
        return str(wording.OUTCOMES[Outcome(self.outcome)])

    @property
    def group_title(self) -> str:
        return wording.group_title(self.group)

    @property
    def region_title(self) -> str:
        return region_title(self.region)

    @property
    def rank_range(self) -> str:
        ends = (self.best_rank, self.worst_rank)
        return "–".join(dict.fromkeys(formats.number(end) for end in ends if end))

    @property
    def override(self) -> Override | None:
        return next((each for each in self.record.overrides if each.company == self.company), None)

    @cached_property
    def contributions(self) -> list[Contribution]:
        return contributions(self.record, self.row)

    @property
    def bars(self) -> list[Bar]:
        return [Bar(reason) for reason in self.exclusion.split() if not reason.isdigit()]

    @property
    def rules(self) -> list[RuleResult]:
        """List each rule's result, or [] for a company barred before any rule was tried."""
        if self.record.candidates.firms["bar"][self.row]:
            return []
        return [self._tried(n) for n in range(1, len(self.record.terms.eligibility) + 1)]

    @property
    def failed_rules(self) -> list[RuleResult]:
        return [self._tried(int(reason)) for reason in self.exclusion.split() if reason.isdigit()]

    @property
    def reasons(self) -> list[str]:
        """List everything that keeps the company out."""
        template = _("%(rule)s (it has: %(value)s)")
        failed = (template % {"rule": r.text, "value": r.value_text} for r in self.failed_rules)
        return [*(str(wording.BARS[bar]) for bar in self.bars), *failed]

    def _tried(self, number: int) -> RuleResult:
        rule = self.record.terms.eligibility[number - 1]
        subject = self.record.subjects[rule.indicator]
        value = self.record.cells(rule.indicator)[self.row]
        limit = None if isinstance(rule.value, tuple) else rule.value
        return RuleResult(
            rule,
            value,
            str(number) not in self.exclusion.split(),
            wording.rule_text(rule, subject),
            wording.value_text(subject, value, limit),
        )


def firms_in(record: Record, table: pd.DataFrame) -> Iterator[Firm]:
    """Yield a `Firm` for each of the given rows of a `Review`'s table."""
    columns = (cells_of(table[field.name]) for field in fields(Firm)[2:])
    return (Firm(record, *cells) for cells in zip(table.index, *columns, strict=True))
