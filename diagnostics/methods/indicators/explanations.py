"""Explains why an indicator has the value that it has, or none."""

from collections.abc import Iterator
from math import isfinite, isnan

import numpy as np

from companies.statements.lines import NAMED_LINES, Form, codes_of
from companies.statements.notices import gettext_noop as _
from diagnostics.methods.indicators import terms
from diagnostics.methods.indicators.bases import Basis
from diagnostics.methods.indicators.formulas import (
    Average,
    FirstKnown,
    Formula,
    Imported,
    Item,
    NeedsEquity,
    Ratio,
    Vocabulary,
    ZeroIfUnknown,
)

_ABSENT_FORM = {
    Form.BALANCE: _("no balance sheet"),
    Form.PROFIT_AND_LOSS: _("no profit and loss statement"),
    Form.CASH_FLOW: _("no cash-flow statement"),
}
_ZERO_DENOMINATOR: dict[Formula, str] = {
    terms.CURRENT_LIABILITIES: _("no short-term debt"),
    terms.DEBT: _("no debt"),
    terms.INVENTORIES: _("no inventories"),
    terms.RECEIVABLES: _("no receivables"),
    terms.PAYABLES: _("no payables"),
    terms.REVENUE: _("no revenue"),
    terms.COST_OF_SALES: _("no cost of sales"),
    terms.FULL_COST: _("no costs"),
    terms.INTEREST: _("no interest expense"),
    terms.NON_CURRENT_ASSETS: _("no non-current assets"),
    Item("fixed_assets"): _("no fixed assets"),
}
_NO_EQUITY = _("equity is not positive")
_NOT_IMPORTED = _("not in the imported file")
_NOT_FILED = _("not filed: %s")
_ZERO = _("division by zero: %s")
_NEGATIVE = _("negative denominator: %s")
_OFF_SCALE = _("off the scale")


class Trace:
    """Evaluates the parts of one formula at one filing."""

    def __init__(self, formula: Formula, basis: Basis, row: int) -> None:
        self.formula, self.basis, self.row = formula, basis, row
        self.flow = formula.leading_flow()

    def value(self, part: Formula) -> float:
        with np.errstate(invalid="ignore", over="ignore"):
            return float(part.values(self.basis, self.flow)[self.row])

    def reason(self, words: Vocabulary) -> str:
        """Return a few words to show in place of a value that is not a finite number."""
        formula = self.formula
        if isinstance(formula, NeedsEquity) and self.value(formula.equity) <= 0:
            return words.translate(_NO_EQUITY)
        unknown = list(self._unknown_leaves(formula))
        if Imported() in unknown:
            return words.translate(_NOT_IMPORTED)
        if missing := [part.name for part in unknown if isinstance(part, Item)]:
            return self._describe_missing(missing, words)
        for ratio in (part for part in formula.walk() if isinstance(part, Ratio)):
            if self.value(ratio.right) <= 0 and not isfinite(self.value(ratio)):
                return self._describe_denominator(ratio.right, words)
        return words.translate(_OFF_SCALE)

    def _unknown_leaves(self, part: Formula) -> Iterator[Formula]:
        if isinstance(part, ZeroIfUnknown) or not isnan(self.value(part)):
            return
        if not part.parts():
            yield part
        # Of two sources for one amount, name the statutory one: it is what a company can file.
        for inner in (part.right,) if isinstance(part, FirstKnown) else part.parts():
            yield from self._unknown_leaves(inner)

    def _describe_missing(self, items: list[str], words: Vocabulary) -> str:
        for form in (NAMED_LINES[item].form for item in items):
            lines = (self.basis.statements.line(code)[self.row] for code in codes_of(form))
            if form in _ABSENT_FORM and all(map(isnan, lines)):
                return words.translate(_ABSENT_FORM[form])
        titles = (words.item(item).lower() for item in dict.fromkeys(items))
        return words.translate(_NOT_FILED) % ", ".join(titles)

    def _describe_denominator(self, denominator: Formula, words: Vocabulary) -> str:
        amount = denominator.inner if isinstance(denominator, Average) else denominator
        if amount == terms.EQUITY:
            return words.translate(_NO_EQUITY)
        if self.value(denominator) < 0:
            return words.translate(_NEGATIVE) % amount.text(words).lower()
        if amount in _ZERO_DENOMINATOR:
            return words.translate(_ZERO_DENOMINATOR[amount])
        return words.translate(_ZERO) % amount.text(words).lower()
