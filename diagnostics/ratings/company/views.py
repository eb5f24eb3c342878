from django.http import Http404, HttpResponse
from django.shortcuts import get_object_or_404, render

from companies.filings.models import Company
from companies.organisations.access import TenantRequest, requires
from companies.organisations.models import Role
from config.ui.rendering import page_or_fragment
from diagnostics.methods.indicators import INDICATORS
from diagnostics.ratings.company.checks import check_cards, length_chart
from diagnostics.ratings.company.dossier import Dossier
from diagnostics.ratings.company.indicators import Working, indicator_table
from diagnostics.ratings.company.position import block_standings, indicator_standings
from diagnostics.ratings.company.statements import StatementTables
from diagnostics.ratings.company.verdict import verdict


@requires(Role.VIEWER)
def company(request: TenantRequest, pk: int) -> HttpResponse:
    subject = get_object_or_404(Company, pk=pk)
    dossier = Dossier.open(subject, request.GET.get("period", ""))
    if dossier is None:
        return render(request, "ratings/company/unfiled.html", {"company": subject})
    cards, tables = check_cards(dossier), StatementTables(dossier)
    revisions = subject.filings.filter(period__code=dossier.period).select_related("source")
    context = {
        "company": subject,
        "dossier": dossier,
        "verdict": verdict(dossier, cards),
        "cards": cards,
        "length_chart": length_chart(dossier),
        "blocks": block_standings(dossier),
        "standings": indicator_standings(dossier),
        "families": indicator_table(dossier),
        "statements": tables,
        "warnings": tables.warnings(),
        "revisions": revisions.order_by("-revision"),
        "alerts": subject.alerts.filter(withdrawn_at=None),
        "lower_estimate": Working(
            dossier, INDICATORS["value_added_to_assets"], dossier.history.span
        ).is_lower_estimate,
    }
    return render(request, "ratings/company/page.html", context)


@requires(Role.VIEWER)
def indicator(request: TenantRequest, pk: int, key: str) -> HttpResponse:
    dossier = Dossier.open(get_object_or_404(Company, pk=pk), request.GET.get("period", ""))
    if dossier is None or key not in INDICATORS:
        raise Http404
    on_span = request.GET.get("basis") == "span"
    basis = dossier.history.span if on_span else dossier.history.trailing
    context = {
        "company": dossier.company,
        "dossier": dossier,
        "working": Working(dossier, INDICATORS[key], basis),
    }
    return page_or_fragment(request, "ratings/indicator/page.html", context)
