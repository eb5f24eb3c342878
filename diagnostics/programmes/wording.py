"""A programme's rules and outcomes in the reader's language."""

from math import isfinite

from django.utils.translation import get_language, gettext, pgettext_lazy
from django.utils.translation import gettext_lazy as _

from companies.common.ui import formats
from companies.filings.regions import region_title
from companies.statements.lines import LINES
from diagnostics.methods.contract import Measure
from diagnostics.methods.programmes.candidates import Bar
from diagnostics.methods.programmes.decision import Outcome
from diagnostics.methods.programmes.subjects import Subject
from diagnostics.methods.programmes.terms import Comparison, Requirement, Scaling, Terms, TieBreak
from diagnostics.ratings.models import PeerGroup
from diagnostics.wording import format_apart, format_limit, format_value

OUTCOMES = {
    Outcome.SELECTED: pgettext_lazy("programme", "Selected"),
    Outcome.SELECTED_BY_OVERRIDE: _("Selected by override"),
    Outcome.BELOW_LINE: _("Below the line"),
    Outcome.OVER_QUOTA: _("Over the quota"),
    Outcome.DISPLACED: _("Displaced by an override"),
    Outcome.REFUSED_BY_OVERRIDE: _("Refused by override"),
    Outcome.EXCLUDED: pgettext_lazy("one company", "Not eligible"),
}
BARS = {
    Bar.UNKNOWN_COMPANY: _("No company has this identifier"),
    Bar.NO_FILING: _("No statements for the period"),
    Bar.OTHER_INDUSTRY: _("Outside the programme's industries"),
    Bar.OTHER_REGION: _("Outside the programme's regions"),
    Bar.NO_TAG: _("Has none of the programme's tags"),
    Bar.NOT_MONITORED: _("Not a monitored company"),
    Bar.NO_REQUEST: _("No amount is requested"),
    Bar.OVERSIZED_REQUEST: _("Asks for more than the whole budget or quota"),
}
SCALINGS = {Scaling.ALL: _("Across all candidates"), Scaling.INDUSTRY: _("Within each industry")}
TIE_BREAKS = {
    TieBreak.CRITERIA: _("The better unscaled value, from the heaviest criterion down"),
    TieBreak.SMALLER_REVENUE: _("The smaller revenue"),
    TieBreak.LARGER_REVENUE: _("The larger revenue"),
    TieBreak.SMALLER_REQUEST: _("The smaller request"),
    TieBreak.LOT: _("A lot, drawn from the seed"),
}
SIGNS = {
    Comparison.AT_LEAST: "≥",
    Comparison.ABOVE: ">",
    Comparison.AT_MOST: "≤",
    Comparison.BELOW: "<",
}
DIRECTIONS = {False: _("higher is better"), True: _("lower is better")}


def subject_title(subject: Subject) -> str:
    if not subject.line:
        return gettext(subject.title)
    line = LINES[subject.line]
    title = line.title(get_language()) + (f" ({line.number})" if line.number else "")
    return gettext("%(title)s, thousands") % {"title": title} if line.is_money else title


def _measure(subject: Subject) -> Measure:
    return Measure("", subject.title, "", subject.scale)


def value_text(subject: Subject, value: float | str, apart_from: float | None = None) -> str:
    if isinstance(value, str):
        return gettext(subject.choices[value]) if value in subject.choices else gettext("unknown")
    if subject.line and not isfinite(value):
        return gettext("not filed")
    if apart_from is not None and isfinite(value):
        return format_apart(_measure(subject), value, apart_from)
    return format_value(_measure(subject), value)


def rule_text(rule: Requirement, subject: Subject) -> str:
    if isinstance(rule.value, tuple):
        admitted = (value_text(subject, value).lower() for value in rule.value)
        return f"{subject_title(subject)}: {' / '.join(admitted)}"
    limit = format_limit(_measure(subject), rule.value)
    return f"{subject_title(subject)} {SIGNS[rule.comparison]}\u00a0{limit}"


def roubles(amount: float) -> str:
    return formats.number(amount, 2 if amount % 1 else 0) + "\u00a0₽"


def fund_text(terms: Terms, size: float | None = None) -> str:
    """Format the programme's places or budget, or a quota of them."""
    if terms.budget is not None:
        return roubles(size or terms.budget)
    return formats.number(size or terms.places or 0)


def group_title(key: str) -> str:
    group = PeerGroup(key=key)
    return f"{group.code} {group}".strip()


def regions_text(regions: tuple[str, ...]) -> str:
    return ", ".join(map(region_title, regions))


def points(score: float) -> str:
    return formats.number(score, 2)


def gap_text(gap: float) -> str:
    """Format a gap with enough decimals that a narrow miss does not read as a tie."""
    decimals = next((d for d in range(2, 11) if round(gap, d)), 2)
    return formats.signed(formats.number(gap, decimals))


def share_text(share: float) -> str:
    """Format a share of the runs, never rounding it to 100% or 0%."""
    return formats.percent(share, 1 if 0 < min(share, 1 - share) < 0.01 else 0)
