"""The built-in indicators together with an organisation's own."""

from collections.abc import Iterable
from dataclasses import dataclass

from companies.statements.notices import gettext_noop as _
from diagnostics.methods.indicators.built_in import FAMILIES, INDICATORS, Family, Indicator, Scale
from diagnostics.methods.indicators.formula_parser import parse_formula
from diagnostics.methods.indicators.formulas import Imported


@dataclass(frozen=True)
class OwnIndicator:
    """An organisation's own indicator.

    Without a `formula` it is imported, from a column headed by its key.
    """

    key: str
    title: str
    formula: str = ""
    scale: Scale = Scale.RATIO
    lower_is_better: bool = False

    def compiled(self, known: dict[str, Indicator]) -> Indicator:
        formula = parse_formula(self.formula, known) if self.formula else Imported()
        return Indicator(self.key, self.title, formula, self.scale, self.lower_is_better)


def operands(own: Iterable[OwnIndicator]) -> dict[str, Indicator]:
    """Return the indicators that a formula may use. Own formulas are left out, so none can loop."""
    return INDICATORS | {each.key: each.compiled({}) for each in own if not each.formula}


def build_catalogue(own: Iterable[OwnIndicator]) -> dict[str, Indicator]:
    own = list(own)
    known = operands(own)
    return INDICATORS | {each.key: each.compiled(known) for each in own}


def families_of(catalogue: dict[str, Indicator]) -> list[Family]:
    own = tuple(indicator for key, indicator in catalogue.items() if key not in INDICATORS)
    return [*FAMILIES, *([Family("own", _("Own indicators"), own)] if own else [])]
