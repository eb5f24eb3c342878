from collections.abc import Sequence
from typing import Any

from django import template
from django.utils.html import format_html

from diagnostics import labels
from diagnostics.methods.crisis import Check
from diagnostics.ratings.freshness import results_state
from diagnostics.ratings.models import Rating
from diagnostics.ratings.wording import title_of

register = template.Library()
register.filter("indicator_title", title_of)
register.filter("outcome_title", lambda outcome: labels.CHECK_OUTCOMES[outcome])
register.filter("risk_class_title", lambda number: labels.RISK_CLASSES[number])
register.filter("unrated_reason", lambda reason: labels.UNRATED.get(reason, ""))


@register.filter
def status_title(status: str) -> str:
    return str((labels.STATUSES | labels.ALERT_KINDS)[status])


@register.filter
def badge(status: str) -> str:
    """A crisis status or an alert's kind, as a word in its colour."""
    return format_html('<span class="badge {}">{}</span>', status, status_title(status))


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
