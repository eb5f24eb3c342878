from django.contrib import messages
from django.core.exceptions import ValidationError
from django.db import transaction
from django.forms import DateField
from django.http import Http404, HttpResponse
from django.shortcuts import redirect, render
from django.utils import timezone
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from companies.common.tables.downloads import export_table, wants_export
from companies.common.ui.paging import paginate
from companies.common.ui.rendering import back, page_or_fragment
from companies.deadlines import changes
from companies.deadlines.exports import calendar_table
from companies.deadlines.forms import ScheduleForm
from companies.deadlines.models import Schedule, running_period
from companies.deadlines.overview import CalendarPeriod, calendar_periods
from companies.deadlines.receipts import State, monitored_companies, receipts
from companies.deadlines.reminders import remind
from companies.filings.listing import CompanyFilter
from companies.organisations.access import TenantRequest, requires
from companies.organisations.models import Role
from companies.statements.periods import parse_period, period_code, period_end

PERIODS_SHOWN = 8


@requires(Role.VIEWER, confined_too=True)
def calendar(request: TenantRequest) -> HttpResponse:
    companies = CompanyFilter(request.GET, monitored_companies()).qs
    asked = parse_period(request.GET.get("period", ""))
    periods = calendar_periods(companies, asked)
    if not periods:
        periods = calendar_periods(companies, running_period() - 1)
    chosen = _chosen(periods, asked)
    if (state := request.GET.get("state", "")) in chosen.counts:
        companies = chosen.in_state(state)
    companies = companies.order_by("search_text")
    shown = periods[: periods.index(chosen) + 2][-PERIODS_SHOWN:]
    if wants_export(request):
        return export_table(request, {"calendar": lambda: calendar_table(companies, shown)})
    page = paginate(request, companies)
    due_dates = {period.number: period.due for period in shown if period.due}
    found = receipts([c.pk for c in page], [period.number for period in shown], due_dates)
    context = {
        "periods": periods,
        "chosen": chosen,
        "shown": shown,
        "tiles": [(State(state), count) for state, count in chosen.counts.items()],
        "has_dates": any(period.due for period in periods),
        "page": page,
        "rows": [(company, found[company.pk]) for company in page],
    }
    return page_or_fragment(request, "deadlines/calendar/page.html", context)


def _chosen(periods: list[CalendarPeriod], asked: int | None) -> CalendarPeriod:
    """Return the period asked for, or else the one being collected: the latest that has ended."""
    named = [period for period in periods if period.number == asked]
    ended = [period for period in periods if period.has_ended]
    return (named or [period for period in ended if period.due] or ended or periods)[-1]


@requires(Role.ANALYST)
def schedule(request: TenantRequest) -> HttpResponse:
    current = Schedule.current()
    suggested = {} if current.pk else {"first_period": period_code(running_period() - 1)}
    form = ScheduleForm(request.POST or None, instance=current, initial=suggested)
    if form.is_valid():
        changes.set_schedule(**form.cleaned_data)
        messages.success(request, _("The schedule is saved."))
        return redirect("calendar", request.organisation.slug)
    return render(request, "deadlines/schedule.html", {"form": form})


@requires(Role.ANALYST)
@require_POST
@transaction.atomic
def change_period(request: TenantRequest, period: str) -> HttpResponse:
    """Close or reopen a period, remind those who owe it, or else set its due date."""
    if (number := parse_period(period)) is None:
        raise Http404
    request.organisation.lock()
    if "close" in request.POST or "reopen" in request.POST:
        changes.set_closed(period_code(number), "close" in request.POST, request.user.email)
    elif "remind" in request.POST:
        due = Schedule.current().due_dates().get(number, period_end(number))
        count = remind(number, due, f"asked {timezone.localdate()}")
        message = _("Reminders sent: %s. Nobody gets more than one a day in this way.")
        messages.success(request, message % count)
    else:
        try:
            due_date = DateField(required=False).clean(request.POST.get("due_date"))
            changes.set_due_date(period_code(number), due_date)
        except ValidationError as error:
            messages.error(request, error.messages[0])
    return back(request, "calendar")
