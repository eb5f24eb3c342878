"""The list of alerts, and what is done to several at once."""

from django.contrib import messages
from django.core.exceptions import ValidationError
from django.http import HttpResponse
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy, pgettext_lazy
from django.views.decorators.http import require_POST

from companies.common.tables.downloads import export_table, wants_export
from companies.common.ui.forms import whole_numbers
from companies.common.ui.paging import paginate
from companies.common.ui.rendering import back, page_or_fragment, wants_fragment
from companies.filings.models import FilingPeriod
from companies.organisations.access import TenantRequest, requires
from companies.organisations.models import Role
from companies.organisations.reach import ids_in
from diagnostics.alerts.actions import MOST_AT_ONCE, assignees, work_on
from diagnostics.alerts.exports import alerts_table
from diagnostics.alerts.forms import StepForm
from diagnostics.alerts.listing import AlertFilter
from diagnostics.alerts.models import RISKIEST_FIRST, TO_DO, Alert, Severity, State
from diagnostics.alerts.read_marks import mark_all_read, mark_read, unread_by
from diagnostics.labels import ALERT_KINDS

VIEWS = {
    "": gettext_lazy("History"),
    "todo": gettext_lazy("To do"),
    "unread": gettext_lazy("Unread"),
    "mine": gettext_lazy("Mine"),
    "withdrawn": pgettext_lazy("several alerts", "Withdrawn"),
}
_MORE_FILTERS = ("period", "state", "assignee", "parent", "division", "tag")
_WORKING_VIEWS = ("todo", "unread", "mine")


@requires(Role.VIEWER, confined_too=True)
def alerts(request: TenantRequest) -> HttpResponse:
    member, query = request.membership, request.GET.copy()
    view = query.get("view", "") if query.get("view") in VIEWS else ""
    if view == "withdrawn" or query.get("withdrawn") == "true":
        view, query["withdrawn"] = "withdrawn", "true"
    unread, everything = unread_by(member), Alert.objects.all()
    to_do = everything.filter(TO_DO)
    mine = everything.filter(assignee=member).exclude(state=State.RESOLVED)
    shown = {"todo": to_do, "unread": unread, "mine": mine}.get(view, everything)
    if view in _WORKING_VIEWS:
        shown = shown.order_by(*RISKIEST_FIRST)
    shown = AlertFilter(query, shown).qs
    if wants_export(request):
        return export_table(request, {"alerts": lambda: alerts_table(shown, unread, VIEWS[view])})
    page = paginate(request, shown)
    context = {
        "page": page,
        "view": view,
        "by_period": view not in _WORKING_VIEWS,
        "unread": set(unread.filter(pk__in=[a.pk for a in page]).values_list("pk", flat=True)),
        "is_filtered": any(
            query[key] for key in query if key in AlertFilter.base_filters and key != "withdrawn"
        ),
        "periods": FilingPeriod.objects.order_by("-code").values_list("code", flat=True),
        "assignees": assignees(ids_in(member.reach)),
    }
    if not wants_fragment(request):
        counted = {"todo": to_do, "unread": unread, "mine": mine.filter(withdrawn_at=None)}
        counts = {key: rows.count() for key, rows in counted.items()}
        views = (key for key in VIEWS if key != "mine" or member.can_edit)
        context |= {
            "views": [(key, VIEWS[key], counts.get(key)) for key in views],
            "has_unread": counts["unread"] > 0,
            "has_more_filters": any(query.get(key) for key in _MORE_FILTERS),
            "kinds": ALERT_KINDS,
            "states": State.choices,
            "severities": Severity.choices,
        }
    return page_or_fragment(request, "alerts/page.html", context)


@requires(Role.ANALYST, confined_too=True)
@require_POST
def work(request: TenantRequest) -> HttpResponse:
    ids = whole_numbers(request.POST.getlist("alert"))[:MOST_AT_ONCE]
    try:
        if not ids:
            raise ValidationError(_("Tick at least one alert."))
        changed = work_on(ids, StepForm(request.POST).step(request.user.email))
    except ValidationError as error:
        messages.error(request, " ".join(error.messages))
        return back(request, "alerts")
    mark_read(request.membership, changed)
    if len(changed) < len(ids):
        message = _(
            "Changed: %(changed)s of %(ticked)s. The rest were so already, are withdrawn, "
            "or concern a company that the assignee cannot see."
        )
        messages.warning(request, message % {"changed": len(changed), "ticked": len(ids)})
    elif len(ids) > 1:
        messages.success(request, _("Alerts changed: %s.") % len(changed))
    return back(request, "alerts")


@requires(Role.VIEWER, confined_too=True)
@require_POST
def read_all(request: TenantRequest) -> HttpResponse:
    mark_all_read(request.membership)
    return back(request, "alerts")
