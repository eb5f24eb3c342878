from django import template
from django.utils.html import format_html

from diagnostics.methods.programmes.decision import Outcome
from diagnostics.programmes import wording

register = template.Library()
register.filter("roubles", wording.roubles)
register.filter("points", wording.points)
register.filter("gap", wording.gap_text)
register.filter("share", wording.share_text)
register.filter("fund", wording.fund_text)

_TONES = {
    Outcome.SELECTED: "good",
    Outcome.SELECTED_BY_OVERRIDE: "good",
    Outcome.DISPLACED: "warning",
    Outcome.REFUSED_BY_OVERRIDE: "bad",
}


@register.filter
def tone(outcome: Outcome) -> str:
    return _TONES.get(outcome, "grey")


@register.filter
def outcome_badge(outcome: Outcome) -> str:
    return format_html('<span class="badge {}">{}</span>', tone(outcome), wording.OUTCOMES[outcome])
