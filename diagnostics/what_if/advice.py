"""The cheapest way out, and what each failed check would take, in words."""

from dataclasses import dataclass
from typing import Any

from django.utils.http import urlencode
from django.utils.translation import gettext as _

from companies.common.ui import formats
from diagnostics.dossier.dossier import Dossier
from diagnostics.methods.crisis.checks import FLAGGED
from diagnostics.methods.what_if.books import Books, Lever
from diagnostics.methods.what_if.remedies import Remedy, remedies_for_checks
from diagnostics.methods.what_if.way_out import (
    MOST_CASH_SPENT,
    MOST_COST_CUT,
    MOST_RELEASED,
    way_out,
)
from diagnostics.what_if.forms import as_typed

REMEDIES_SHOWN = 3


@dataclass(frozen=True)
class Advice:
    steps: list[str]
    price: float
    query: str


def advice(dossier: Dossier, books: Books) -> dict[str, Any]:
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
            (dossier.title(key), [worded(remedy) for remedy in found[:REMEDIES_SHOWN]])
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
