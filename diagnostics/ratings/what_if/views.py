from dataclasses import dataclass
from math import isnan
from typing import Any

from django.http import HttpResponse
from django.shortcuts import get_object_or_404, render
from django.utils.http import urlencode
from django.utils.translation import get_language
from django.utils.translation import gettext as _

from companies.filings.models import Company
from companies.organisations.access import TenantRequest, requires
from companies.organisations.models import Role
from companies.statements.lines import LINES
from config.ui import formats
from config.ui.exporting.downloads import export_table, wants_export
from config.ui.rendering import page_or_fragment, wants_fragment
from diagnostics.methods.crisis import FLAGGED
from diagnostics.methods.what_if.books import Books, Lever
from diagnostics.methods.what_if.remedies import Remedy, remedies_for_checks
from diagnostics.methods.what_if.way_out import (
    MOST_CASH_SPENT,
    MOST_COST_CUT,
    MOST_RELEASED,
    way_out,
)
from diagnostics.ratings.company.checks import check_cards
from diagnostics.ratings.company.dossier import Dossier
from diagnostics.ratings.exports.what_if import what_if_tables
from diagnostics.ratings.what_if.forms import ScenarioForm, as_typed
from diagnostics.ratings.what_if.outcome import Outcome
from diagnostics.ratings.wording import title_of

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
REMEDIES_SHOWN = 3


@requires(Role.VIEWER, confined_too=True)
def what_if(request: TenantRequest, pk: int) -> HttpResponse:
    company = get_object_or_404(Company, pk=pk)
    dossier = Dossier.open(company, request.GET.get("period", ""))
    if dossier is None:
        return render(request, "ratings/company/unfiled.html", {"company": company})
    books = Books(dossier.history, dossier.row)
    context: dict[str, Any] = {"company": company, "dossier": dossier, "books": books}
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
            context |= _advice(dossier, books)
    return page_or_fragment(request, "ratings/what_if/page.html", context)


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


@dataclass(frozen=True)
class Advice:
    steps: list[str]
    price: float
    query: str


def _advice(dossier: Dossier, books: Books) -> dict[str, Any]:
    def worded(remedy: Remedy) -> Advice:
        steps = [_step(lever, value, books) for lever, value in remedy.scenario.items()]
        query = urlencode({"period": dossier.period} | as_typed(remedy.scenario))
        return Advice(steps, remedy.price, query)

    is_flagged = dossier.crisis["crisis_status"] in FLAGGED
    cheapest = way_out(books) if is_flagged else None
    return {
        "is_flagged": is_flagged,
        "way_out": cheapest and worded(cheapest),
        "repays": cheapest and Lever.REPAY in cheapest.scenario,
        "stays_insolvent": cheapest
        and books.rewritten(cheapest.scenario).statements.line("1300")[-1] < 0,
        "most_spent": MOST_CASH_SPENT,
        "most_cut": MOST_COST_CUT,
        "most_released": MOST_RELEASED,
        "remedies": [
            (title_of(key), [worded(remedy) for remedy in found[:REMEDIES_SHOWN]])
            for key, found in remedies_for_checks(books).items()
        ],
    }


def _step(lever: Lever, value: float, books: Books) -> str:
    sentences = {
        Lever.COSTS: _("Cut costs by %(money)s (%(share)s)"),
        Lever.EQUITY: _("Inject %(money)s of equity"),
        Lever.REPAY: _("Repay %(money)s of loans"),
        Lever.REFINANCE: _("Refinance %(money)s of short-term loans"),
        Lever.INVENTORY: _("Release %(money)s of inventory"),
    }
    money = formats.money(abs(value) * books.base_of(lever), 3)
    return sentences[lever] % {"money": money, "share": formats.percent(abs(value))}
