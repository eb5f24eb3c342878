from collections.abc import Sequence
from typing import Any

from django import template
from django.utils.html import format_html
from django.utils.translation import gettext as _

from diagnostics import labels
from diagnostics.methodology.current import methodology_behind
from diagnostics.methods.contract import Measure
from diagnostics.methods.crisis.checks import Check
from diagnostics.methods.indicators.built_in import FAMILIES
from diagnostics.ratings.freshness import results_state
from diagnostics.ratings.models import GroupFit, Rating
from diagnostics.ratings.wording import title_of

register = template.Library()
register.filter("indicator_title", title_of)
register.filter("outcome_title", lambda outcome: labels.CHECK_OUTCOMES[outcome])
register.filter("risk_class_title", lambda number: labels.RISK_CLASSES[number])
register.filter("reason", lambda reason: labels.REASONS.get(reason, ""))
register.filter("level_title", lambda level: labels.LEVELS[level])
register.filter("verdict_title", lambda verdict: labels.VERDICTS[verdict])
register.filter("zone_title", lambda zone: labels.ZONES[zone])
register.filter("grade_title", lambda grade: labels.RISK_GRADES[grade])
register.filter("strategy_title", labels.strategy_title)


@register.filter
def family_title(key: str) -> str:
    return _(next(family.title for family in FAMILIES if family.key == key))


@register.filter
def measure_title(measure: Measure) -> str:
    if measure.key in labels.BLOCKS:
        return _("Peer rating: %(block)s") % {"block": _(measure.title).lower()}
    return _(measure.title)


@register.filter
def benchmark_note(fit: GroupFit) -> str:
    use = methodology_behind(fit.methodology_version).benchmark_for(fit.group.key)
    return _(use.benchmark.note) if use and use.benchmark.note else ""


@register.filter
def status_title(status: str) -> str:
    return str((labels.STATUSES | labels.ALERT_KINDS)[status])


@register.filter
def badge(status: str) -> str:
    """Render a crisis status or an alert's kind as a word in its colour."""
    return format_html('<span class="badge {}">{}</span>', status, status_title(status))


@register.filter
def grade_badge(grade: int) -> str:
    title = labels.RISK_GRADES[grade]
    return format_html('<span class="badge grade-{}">{} · {}</span>', grade, grade, title)


@register.filter
def titles(keys: str) -> str:
    return ", ".join(title_of(key) for key in keys.split())


@register.filter
def within(keys: str, allowed: Sequence[str]) -> str:
    return " ".join(key for key in keys.split() if key in allowed)


@register.inclusion_tag("ratings/check_marks.html")
def check_marks(rating: Rating, checks: Sequence[Check]) -> dict[str, Any]:
    outcomes = dict.fromkeys(rating.unknown_checks.split(), "unknown")
    outcomes |= dict.fromkeys(rating.failed_checks.split(), "failed")
    return {"marks": [(c.indicator, outcomes.get(c.indicator, "passed")) for c in checks]}


@register.inclusion_tag("ratings/freshness.html", takes_context=True)
def freshness(context: template.RequestContext) -> dict[str, Any]:
    return {"request": context["request"], "state": results_state()}
