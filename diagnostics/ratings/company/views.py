from collections.abc import Callable
from typing import Any

from django.http import Http404, HttpResponse
from django.shortcuts import get_object_or_404, render

from companies.common.tables.downloads import export_table, wants_export
from companies.common.ui import formats
from companies.common.ui.rendering import page_or_fragment
from companies.filings.models import Company
from companies.organisations.access import TenantRequest, requires
from companies.organisations.models import Role
from companies.organisations.scope import active_reach
from diagnostics.ratings.capital_charts import ratings_by_strategy
from diagnostics.ratings.company.capital import Capital
from diagnostics.ratings.company.capital_maps import strategy_map, surface_chart
from diagnostics.ratings.company.checks import check_cards, length_chart
from diagnostics.ratings.company.dossier import Dossier
from diagnostics.ratings.company.dynamics import Dynamics
from diagnostics.ratings.company.indicators import Working, indicator_table, working_of
from diagnostics.ratings.company.position import (
    block_standings,
    indicator_standings,
    quartile_standings,
)
from diagnostics.ratings.company.risk import Risk
from diagnostics.ratings.company.scores import Scores
from diagnostics.ratings.company.statements import StatementTables
from diagnostics.ratings.company.value_added import ValueAdded
from diagnostics.ratings.company.verdict import verdict
from diagnostics.ratings.exports.company import company_tables, working_tables

Context = dict[str, Any]


def company_page(template: str) -> Callable[[Callable[[Dossier], Context]], Callable]:
    """Makes a view of a function that gives a page's content from the company's dossier."""

    def make_view(content: Callable[[Dossier], Context]) -> Callable:
        @requires(Role.VIEWER, confined_too=True)
        def view(request: TenantRequest, pk: int) -> HttpResponse:
            company = get_object_or_404(Company, pk=pk)
            dossier = Dossier.open(company, request.GET.get("period", ""))
            if dossier is None:
                return render(request, "ratings/company/unfiled.html", {"company": company})
            if wants_export(request):
                return export_table(request, company_tables(template, dossier))
            context = {"company": company, "dossier": dossier} | content(dossier)
            return render(request, f"ratings/company/{template}.html", context)

        return view

    return make_view


@company_page("page")
def overview(dossier: Dossier) -> Context:
    cards, company = check_cards(dossier), dossier.company
    catalogue = dossier.methodology.catalogue
    workings = (Working(dossier, catalogue[card.key], dossier.history.span) for card in cards)
    return {
        "verdict": verdict(dossier, cards),
        "risk": Risk(dossier),
        "dynamics": Dynamics(dossier),
        "capital": Capital(dossier),
        "value_added": ValueAdded(dossier),
        "scores": Scores(dossier),
        "cards": cards,
        "lower_estimate": any(working.is_lower_estimate for working in workings),
        "length_chart": length_chart(dossier),
        "blocks": block_standings(dossier),
        "standings": [] if active_reach() else indicator_standings(dossier),
        "quartiles": quartile_standings(dossier) if active_reach() else [],
        "families": indicator_table(dossier),
        "statements": StatementTables(dossier),
        "filing": company.filings.select_related("source").get(pk=dossier.filing["filing_id"]),
        "alerts": company.alerts.filter(withdrawn_at=None).select_related("rule"),
    }


@company_page("value_added")
def value_added(dossier: Dossier) -> Context:
    return {"method": ValueAdded(dossier)}


@company_page("capital")
def working_capital(dossier: Dossier) -> Context:
    capital = Capital(dossier)
    advised = [(formats.period(r.period), r) for r in dossier.ratings_to_date if not r.wc_reason]
    return {
        "method": capital,
        "map": strategy_map(capital),
        "surface_chart": surface_chart(capital),
        "by_strategy": ratings_by_strategy(advised) if len(advised) > 1 else None,
    }


@company_page("dynamics")
def dynamics(dossier: Dossier) -> Context:
    return {"method": Dynamics(dossier)}


@company_page("scores")
def scores(dossier: Dossier) -> Context:
    return {"method": Scores(dossier)}


@requires(Role.VIEWER, confined_too=True)
def indicator(request: TenantRequest, pk: int, key: str) -> HttpResponse:
    dossier = Dossier.open(get_object_or_404(Company, pk=pk), request.GET.get("period", ""))
    working = dossier and working_of(dossier, key, request.GET.get("basis", ""))
    if not (dossier and working):
        raise Http404
    if wants_export(request):
        return export_table(request, working_tables(working))
    context = {"company": dossier.company, "dossier": dossier, "working": working}
    return page_or_fragment(request, "ratings/indicator/page.html", context)
