"""The pages of one candidate: why it has its outcome, and the committee's override."""

from django.contrib import messages
from django.core.exceptions import ValidationError
from django.http import Http404, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from companies.common.tables.downloads import export_table, wants_export
from companies.common.ui.rendering import back
from companies.filings.models import Company
from companies.organisations.access import TenantRequest, requires
from companies.organisations.models import Role
from diagnostics.programmes.drafting import remove_override, set_override
from diagnostics.programmes.explanation import explain, programme_concerning
from diagnostics.programmes.exports import criteria_table
from diagnostics.programmes.forms.override import OverrideForm
from diagnostics.programmes.models import programmes
from diagnostics.programmes.results import DamagedRecordError
from diagnostics.programmes.views.editing import refusals_shown
from diagnostics.programmes.views.result import damaged


@requires(Role.VIEWER, confined_too=True)
def firm(request: TenantRequest, pk: int, company_id: int) -> HttpResponse:
    return _page(request, pk, company_id, OverrideForm())


def _page(request: TenantRequest, pk: int, company_id: int, form: OverrideForm) -> HttpResponse:
    company = get_object_or_404(Company, pk=company_id)
    programme = programme_concerning(company, pk)
    try:
        why = explain(programme, company)
    except DamagedRecordError:
        return damaged(request, programme)
    if why is None:
        raise Http404
    if wants_export(request):
        return export_table(request, {"criteria": lambda: criteria_table(why)})
    context = {"programme": programme, "company": company, "why": why, "firm": why.firm}
    return render(request, "programmes/firm.html", context | {"form": form})


@requires(Role.ANALYST)
def override(request: TenantRequest, pk: int, company_id: int) -> HttpResponse:
    programme = get_object_or_404(programmes(), pk=pk)
    company = get_object_or_404(Company, pk=company_id)
    form = OverrideForm(request.POST if request.method == "POST" else None)
    if form.is_valid():
        try:
            set_override(programme, company, author=request.user.email, **form.cleaned_data)
            return redirect("programme-firm", request.organisation.slug, pk, company_id)
        except ValidationError as error:
            form.add_error(None, error)
    return _page(request, pk, company_id, form)


@requires(Role.ANALYST)
@require_POST
def withdraw(request: TenantRequest, pk: int, company_id: int) -> HttpResponse:
    programme = get_object_or_404(programmes(), pk=pk)
    with refusals_shown(request):
        remove_override(programme, get_object_or_404(Company, pk=company_id))
        messages.success(request, _("The override is removed."))
    return back(request, "programmes")
