from django.contrib import messages
from django.core.exceptions import PermissionDenied
from django.forms import Form
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from companies.common.ui.forms import whole_numbers
from companies.common.ui.paging import paginate
from companies.common.ui.rendering import back, download, page_or_fragment, wants_fragment
from companies.filings.models import Company
from companies.jobs.models import UNFINISHED
from companies.organisations.access import TenantRequest, requires
from companies.organisations.models import Role
from diagnostics.portfolio.views import filed_periods
from diagnostics.programmes.models import frozen_programmes
from diagnostics.reports.forms import OrderForm, PackForm
from diagnostics.reports.models import Report, listed_reports
from diagnostics.reports.ordering import order_diagnosis, order_pack, order_protocol


@requires(Role.VIEWER, confined_too=True)
def reports(request: TenantRequest) -> HttpResponse:
    page = paginate(request, listed_reports(), 20)
    context = {
        "page": page,
        "is_waiting": any(report.status in UNFINISHED for report in page),
        "periods": [] if wants_fragment(request) else filed_periods(),
    }
    return page_or_fragment(request, "reports/list/page.html", context)


@requires(Role.VIEWER, confined_too=True)
@require_POST
def diagnosis(request: TenantRequest, pk: int) -> HttpResponse:
    company, form = get_object_or_404(Company, pk=pk), OrderForm(request.POST)
    if not form.is_valid():
        return _redirect_with_errors(request, form)
    order_diagnosis(company, author=request.user.email, **form.cleaned_data)
    return redirect("reports", request.organisation.slug)


@requires(Role.VIEWER, confined_too=True)
@require_POST
def pack(request: TenantRequest) -> HttpResponse:
    form = PackForm(request.POST)
    if not form.is_valid():
        return _redirect_with_errors(request, form)
    order_pack(author=request.user.email, **form.cleaned_data)
    return redirect("reports", request.organisation.slug)


@requires(Role.VIEWER)
@require_POST
def protocol(request: TenantRequest, pk: int) -> HttpResponse:
    programme, form = get_object_or_404(frozen_programmes(), pk=pk), OrderForm(request.POST)
    if not form.is_valid():
        return _redirect_with_errors(request, form)
    order_protocol(programme, form.cleaned_data["language"], request.user.email)
    return redirect("reports", request.organisation.slug)


def _redirect_with_errors(request: TenantRequest, form: Form) -> HttpResponse:
    for name, errors in form.errors.items():
        messages.error(request, f"{name}: {errors[0]}")
    return back(request, "reports")


@requires(Role.VIEWER, confined_too=True)
def file(request: TenantRequest, pk: int) -> HttpResponse:
    return as_download(get_object_or_404(Report.objects.exclude(made_at=None), pk=pk))


def as_download(report: Report) -> HttpResponse:
    return download(bytes(report.content or b""), report.file_name, "application/pdf")


@requires(Role.VIEWER, confined_too=True)
@require_POST
def delete(request: TenantRequest) -> HttpResponse:
    chosen = Report.objects.filter(pk__in=whole_numbers(request.POST.getlist("report")))
    if not request.membership.can_edit and chosen.exclude(author=request.user.email).exists():
        raise PermissionDenied
    if chosen.delete()[0]:
        messages.success(request, _("The report is deleted."))
    return back(request, "reports")
