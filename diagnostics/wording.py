"""Spells indicators' values, formulas and thresholds in the reader's language."""

from collections.abc import Mapping
from dataclasses import dataclass
from math import inf, isfinite, isnan

from django.utils.translation import get_language
from django.utils.translation import gettext as _

from companies.common.ui import formats
from companies.statements.lines import NAMED_LINES
from diagnostics.methods.classic_scores.scores import Zones
from diagnostics.methods.contract import Measure
from diagnostics.methods.crisis.checks import Check
from diagnostics.methods.indicators.bases import Basis
from diagnostics.methods.indicators.built_in import INDICATORS, Indicator, Scale
from diagnostics.methods.indicators.explanations import Trace

_DECIMALS = {Scale.POINTS: 1, Scale.RATIO: 2, Scale.FINE: 3}


class Words:
    """The `Vocabulary` of the active language."""

    def item(self, item: str) -> str:
        return NAMED_LINES[item].title(get_language())

    def translate(self, message: str) -> str:
        return _(message)

    def number(self, value: float) -> str:
        return formats.exact(value)

    def average(self, text: str) -> str:
        return _("average(%s)") % text

    def first_known(self, first: str, second: str) -> str:
        return _("(%(first)s, or else %(second)s)") % {"first": first, "second": second}


WORDS = Words()


@dataclass(frozen=True)
class Shown:
    """A number, or the words that stand in its place."""

    text: str
    value: float

    @property
    def is_number(self) -> bool:
        return isfinite(self.value)

    def __str__(self) -> str:
        return self.text


def title_in(catalogue: Mapping[str, Indicator], key: str) -> str:
    """Name an indicator. One that an old alert names may have been removed, and keeps its key."""
    return _(catalogue[key].title) if key in catalogue else key


def format_value(indicator: Indicator | Measure, value: float, more_decimals: int = 0) -> str:
    if not isfinite(value):
        return {inf: _("above the scale"), -inf: _("below the scale")}.get(value, _("unknown"))
    if indicator.scale is Scale.PERCENT:
        return formats.percent(value, 1 + more_decimals)
    decimals = _DECIMALS.get(indicator.scale, 0) if abs(value) < 1000 else 0
    return formats.number(value, formats.telling_decimals(value, decimals + more_decimals))


def show(indicator: Indicator, value: float, basis: Basis, row: int) -> Shown:
    is_given = not isnan(basis.statements.line(indicator.key)[row])
    if isfinite(value) or is_given:
        return Shown(format_value(indicator, value), value)
    return Shown(Trace(indicator.formula, basis, row).reason(WORDS), value)


def format_apart(indicator: Indicator | Measure, value: float, threshold: float) -> str:
    """Format a value with enough decimals that a near miss does not look like the threshold."""
    for more in range(5):
        if (text := format_value(indicator, value, more)) != format_value(
            indicator, threshold, more
        ):
            return text
    return format_value(indicator, value)


def show_against(
    check: Check,
    value: float,
    basis: Basis,
    row: int,
    catalogue: Mapping[str, Indicator] = INDICATORS,
) -> Shown:
    indicator = catalogue[check.indicator]
    if not isfinite(value):
        return show(indicator, value, basis, row)
    return Shown(format_apart(indicator, value, check.threshold), value)


def format_limit(indicator: Indicator | Measure, threshold: float) -> str:
    if indicator.scale is Scale.PERCENT:
        return _("%(number)s%%") % {"number": formats.exact(100 * threshold, 6)}
    return formats.exact(threshold, 8)


def describe_zones(zones: Zones) -> str:
    risk = _("risk under %(bound)s") % {"bound": formats.exact(zones.bad_below)}
    if zones.grey_up_to is None:
        return risk
    return risk + ", " + _("grey to %(bound)s") % {"bound": formats.exact(zones.grey_up_to)}
