from collections.abc import Callable

from django.http import Http404, HttpResponse
from django.shortcuts import get_object_or_404, render
from django.utils.translation import gettext as _

from companies.common.tables.downloads import export_table, wants_export
from companies.common.ui.rendering import page_or_fragment
from companies.filings.models import Company
from companies.organisations.access import TenantRequest, requires
from companies.organisations.models import Role
from diagnostics.company.exports import OVERVIEW, company_tables, working_tables
from diagnostics.company.stored_dossier import StoredDossier
from diagnostics.dossier.dossier import Dossier
from diagnostics.dossier.indicators import indicator_table, working_of
from diagnostics.dossier.statements import StatementTables
from diagnostics.sections.contract import Context, Section, Tab
from diagnostics.sections.registry import ON_THE_OVERVIEW, TABS


def company_page(
    template: str, page: str = OVERVIEW
) -> Callable[[Callable[[StoredDossier], Context]], Callable]:
    """Make a view of a function that gives a page's content from the company's dossier."""

    def make_view(content: Callable[[StoredDossier], Context]) -> Callable:
        @requires(Role.VIEWER, confined_too=True)
        def view(request: TenantRequest, pk: int) -> HttpResponse:
            company = get_object_or_404(Company, pk=pk)
            dossier = StoredDossier.open(company, request.GET.get("period", ""))
            if dossier is None:
                return render(request, "company/unfiled.html", {"company": company})
            tables = company_tables(page, dossier)
            if wants_export(request):
                return export_table(request, tables)
            context = layout_context(dossier) | {"tables": tables}
            return render(request, template, context | content(dossier))

        return view

    return make_view


def layout_context(dossier: Dossier) -> Context:
    """Return what `company/layout.html` needs."""
    tabs = [(tab.route, _(section.method.title)) for section, tab in TABS]
    return {"company": dossier.company, "dossier": dossier, "tabs": tabs}


@company_page("company/page.html")
def overview(dossier: StoredDossier) -> Context:
    company = dossier.company
    context: Context = {
        "opinions": [(tab.route, _(s.method.title), tab.opinion(dossier)) for s, tab in TABS],
        "parts": [section.part for section in ON_THE_OVERVIEW],
        "families": indicator_table(dossier),
        "statements": StatementTables(dossier),
        "filing": company.filings.select_related("source").get(pk=dossier.filing["filing_id"]),
        "alerts": company.alerts.filter(withdrawn_at=None).select_related("rule"),
    }
    for section in ON_THE_OVERVIEW:
        context |= section.context(dossier) if section.context else {}
    return context


def _tab_view(section: Section, tab: Tab) -> Callable:
    @company_page(tab.template, tab.slug)
    def view(dossier: StoredDossier) -> Context:
        own = section.context(dossier) if section.context else {}
        return own | {"opinion": tab.opinion(dossier)}

    return view


TAB_VIEWS = {tab.slug: _tab_view(section, tab) for section, tab in TABS}


@requires(Role.VIEWER, confined_too=True)
def indicator(request: TenantRequest, pk: int, key: str) -> HttpResponse:
    dossier = StoredDossier.open(get_object_or_404(Company, pk=pk), request.GET.get("period", ""))
    working = dossier and working_of(dossier, key, request.GET.get("basis", ""))
    if not (dossier and working):
        raise Http404
    if wants_export(request):
        return export_table(request, working_tables(working))
    context = {"company": dossier.company, "dossier": dossier, "working": working}
    return page_or_fragment(request, "company/indicator/page.html", context)
