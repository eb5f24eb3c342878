from django import template
from django.utils.html import format_html
from django.utils.translation import gettext as _

from companies.common.ui.templatetags.ui import nav_link
from diagnostics.alerts import wording
from diagnostics.alerts.models import AlertEvent, Happening, Withdrawal
from diagnostics.alerts.read_marks import unread_by

MOST_COUNTED = 99

register = template.Library()
register.filter("headline", wording.headline)
register.filter("particulars", wording.particulars)
register.filter("describe_rule", wording.describe_rule)


@register.simple_tag(takes_context=True)
def alerts_link(context: template.RequestContext) -> str:
    """Render the sidebar's link, with the number of unread alerts."""
    title = _("Alerts")
    if count := unread_by(context["request"].membership)[: MOST_COUNTED + 1].count():
        shown = f"{MOST_COUNTED}+" if count > MOST_COUNTED else count
        title = format_html('{} <b class="count" title="{}">{}</b>', title, _("Unread"), shown)
    return nav_link(context, "alerts", title)


@register.filter
def event_title(event: AlertEvent) -> str:
    title = str(event.get_action_display())
    if event.action == Happening.WITHDRAW:
        return f"{title}. {Withdrawal(event.detail).label}"
    if event.action == Happening.ASSIGN:
        return f"{title}: {event.detail}" if event.detail else _("Unassigned")
    return title
