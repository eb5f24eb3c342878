from django.contrib import messages
from django.core.exceptions import ValidationError
from django.db import transaction
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from companies.common.tables.downloads import export_table, wants_export
from companies.common.ui.paging import paginate, sort_by_request
from companies.common.ui.rendering import back, page_or_fragment
from companies.filings.company_forms import ArrangeForm, CompanyForm
from companies.filings.editing import announce_change, rated_by
from companies.filings.exports.companies import companies_table
from companies.filings.listing import CompanyFilter, described_companies
from companies.filings.models import Company
from companies.filings.models.companies import matching
from companies.filings.structure import structure_choices
from companies.organisations.access import TenantRequest, requires
from companies.organisations.models import Role

MOST_OFFERED = 8
_SORTS = {
    "name": "search_text",
    "company": "identifier",
    "industry": "industry",
    "period": "latest_period",
}


@requires(Role.VIEWER, confined_too=True)
def companies(request: TenantRequest) -> HttpResponse:
    found = CompanyFilter(request.GET, described_companies()).qs
    rows, sort = sort_by_request(request, found, _SORTS)
    if wants_export(request):
        return export_table(request, {"companies": lambda: companies_table(rows)})
    context = {"page": paginate(request, rows), "sort": sort, "arrange": ArrangeForm()}
    return page_or_fragment(request, "filings/companies/page.html", context)


@requires(Role.ANALYST)
def edit_company(request: TenantRequest, pk: int | None = None) -> HttpResponse:
    company = None if pk is None else get_object_or_404(Company, pk=pk)
    title = str(company or "")
    form = CompanyForm(request.POST if request.method == "POST" else None, instance=company)
    if form.is_bound and (saved := _save(request, form)):
        messages.success(request, _("The company is saved."))
        return redirect("company", request.organisation.slug, saved.pk)
    context = {"form": form, "company": company, "title": title, "choices": structure_choices()}
    return render(request, "filings/company_form.html", context)


@transaction.atomic
def _save(request: TenantRequest, form: CompanyForm) -> Company | None:
    request.organisation.lock()
    before = rated_by(form.instance)
    if not form.is_valid():
        return None
    company: Company = form.save()
    announce_change(company, before)
    return company


@requires(Role.ANALYST)
@require_POST
@transaction.atomic
def arrange(request: TenantRequest) -> HttpResponse:
    request.organisation.lock()
    form = ArrangeForm(request.POST)
    try:
        if not form.is_valid():
            raise ValidationError(list(form.errors.as_data().values()))
        changed = form.apply(request.POST.getlist("company"))
    except ValidationError as error:
        messages.error(request, " ".join(error.messages))
    else:
        messages.success(request, _("Companies changed: %s.") % len(changed))
    return back(request, "companies")


@requires(Role.VIEWER, confined_too=True)
def search(request: TenantRequest) -> HttpResponse:
    """Render the companies that match a company picker's search."""
    found = Company.objects.filter(matching(request.GET.get("find", "")), is_listed=True)
    context = {
        "companies": found.order_by("-monitored", "search_text")[:MOST_OFFERED],
        "name": request.GET.get("field", ""),
    }
    return render(request, "filings/picker/offered.html", context)
