from math import isnan
from typing import Any

from django.http import HttpResponse
from django.shortcuts import get_object_or_404, render
from django.utils.translation import get_language

from companies.common.tables.downloads import export_table, wants_export
from companies.common.ui.rendering import page_or_fragment, wants_fragment
from companies.filings.models import Company
from companies.organisations.access import TenantRequest, requires
from companies.organisations.models import Role
from companies.statements.lines import LINES
from diagnostics.company.stored_dossier import StoredDossier
from diagnostics.company.views import layout_context
from diagnostics.methods.what_if.books import Books
from diagnostics.sections.crisis.checks import check_cards
from diagnostics.what_if.advice import advice
from diagnostics.what_if.exports import what_if_tables
from diagnostics.what_if.forms import ScenarioForm
from diagnostics.what_if.outcome import Outcome

_LINES_SHOWN = (
    "1210",
    "1240",
    "1250",
    "1600",
    "1300",
    "1400",
    "1500",
    "2110",
    "2200",
    "2400",
    "4100",
)
_TOTALS = ("1600", "2400")


@requires(Role.VIEWER, confined_too=True)
def what_if(request: TenantRequest, pk: int) -> HttpResponse:
    company = get_object_or_404(Company, pk=pk)
    dossier = StoredDossier.open(company, request.GET.get("period", ""))
    if dossier is None:
        return render(request, "company/unfiled.html", {"company": company})
    books = Books(dossier.history, dossier.row)
    context: dict[str, Any] = layout_context(dossier) | {"books": books}
    if books.is_complete:
        context |= {
            "lacks_cash": isnan(books.line("1250")),
            "lacks_loans": isnan(books.line("1510")),
        }
        context["form"] = form = ScenarioForm(request.GET, books)
        if form.is_valid():
            context |= _comparison(Outcome(dossier, {}), Outcome(dossier, form.scenario))
        if wants_export(request):
            return export_table(request, what_if_tables(context))
        if not wants_fragment(request):
            context |= advice(dossier, books)
    return page_or_fragment(request, "what_if/page.html", context)


def _comparison(before: Outcome, after: Outcome) -> dict[str, Any]:
    was, now = (outcome.dossier.history.statements for outcome in (before, after))
    amounts = ((code, was.line(code)[-1], now.line(code)[-1]) for code in _LINES_SHOWN)
    checked = (check.indicator for check in before.real.methodology.crisis.checks)
    return {
        "sides": [before.results, after.results],
        "borrowed": after.borrowed,
        "checks": list(zip(check_cards(before.dossier), check_cards(after.dossier), strict=True)),
        "given": " ".join(key for key in checked if not isnan(was.line(key)[-1])),
        "lines": [
            (LINES[code].title(get_language()), old, new - old, new, code in _TOTALS)
            for code, old, new in amounts
            if not isnan(old)
        ],
    }
