from django.contrib import messages
from django.db import transaction
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _

from companies.filings.forms import CompanyForm
from companies.filings.listing import CompanyFilter, described_companies
from companies.filings.models import Company
from companies.filings.signals import companies_changed
from companies.organisations.access import TenantRequest, requires
from companies.organisations.models import Role
from config.ui.paging import paginate, sort_by_request
from config.ui.rendering import page_or_fragment

_SORTS = {
    "name": "search_text",
    "company": "identifier",
    "industry": "industry",
    "period": "latest_period",
}


@requires(Role.VIEWER)
def companies(request: TenantRequest) -> HttpResponse:
    found = CompanyFilter(request.GET, described_companies()).qs
    rows, sort = sort_by_request(request, found, _SORTS)
    context = {"page": paginate(request, rows), "sort": sort}
    return page_or_fragment(request, "filings/companies/page.html", context)


@requires(Role.ANALYST)
def edit_company(request: TenantRequest, pk: int | None = None) -> HttpResponse:
    company = None if pk is None else get_object_or_404(Company, pk=pk)
    title = str(company or "")
    form = CompanyForm(request.POST if request.method == "POST" else None, instance=company)
    if form.is_bound and (saved := _save(request, form)):
        messages.success(request, _("The company is saved."))
        return redirect("company", request.organisation.slug, saved.pk)
    context = {"form": form, "company": company, "title": title}
    return render(request, "filings/company_form.html", context)


@transaction.atomic
def _save(request: TenantRequest, form: CompanyForm) -> Company | None:
    def rated_by(company: Company) -> tuple[bool, str, int]:
        return company.monitored, company.assigned_industry, company.assigned_edition

    request.organisation.lock()
    before = rated_by(form.instance)
    if not form.is_valid():
        return None
    company: Company = form.save()
    if rated_by(company) != before:
        companies_changed.send(Company, company_ids=[company.pk], job=None)
    return company
