"""The verdict on a company, in words that need no accountant."""

from dataclasses import dataclass

from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from companies.common.ui import formats
from diagnostics.dossier.dossier import Dossier
from diagnostics.methods.crisis.checks import AlertKind, Status
from diagnostics.sections.crisis.checks import CheckCard

_WHAT_A_FAILURE_MEANS = {
    "cash_ratio": gettext_lazy("Cash covers too little of the debts that fall due soon."),
    "equity_ratio": gettext_lazy("Too little of the business is financed by its owners."),
    "roe": gettext_lazy("It earns nothing for its owners."),
    "inventory_turnover": gettext_lazy("Its inventories turn into sales too slowly."),
    "value_added_to_assets": gettext_lazy("It adds too little value for the assets that it uses."),
    "free_cash_flow_to_assets": gettext_lazy("Too little cash is left after investment."),
}


@dataclass(frozen=True)
class Verdict:
    status: str
    headline: str
    detail: str
    failures: list[tuple[str, CheckCard]]
    unchecked: list[CheckCard]


def verdict(dossier: Dossier, cards: list[CheckCard]) -> Verdict:
    return Verdict(
        dossier.crisis["crisis_status"],
        *_sentences(dossier),
        failures=[
            (str(_WHAT_A_FAILURE_MEANS.get(card.key, "")), card)
            for card in cards
            if card.outcome == "failed"
        ],
        unchecked=[card for card in cards if card.outcome == "unknown"],
    )


def _sentences(dossier: Dossier) -> tuple[str, str]:
    crisis, rules = dossier.crisis, dossier.methodology.crisis
    facts = {
        "passed": crisis["crisis_passed"],
        "assessed": crisis["crisis_assessed"],
        "checks": len(rules.checks),
        "needed": rules.min_assessed,
        "months": rules.months_to_crisis,
    }
    score = _("It passes %(passed)s of %(assessed)s checks.") % facts
    match crisis["crisis_status"]:
        case Status.CRISIS:
            since = {"period": formats.period(int(crisis["episode_start"]))}
            lasting = _("Every filing since %(period)s has been flagged.") % since
            return _("The company is in crisis"), f"{score} {lasting}"
        case Status.PRE_CRISIS:
            outlook = _("A warning becomes a crisis once it has lasted %(months)s months.") % facts
            return _("The company shows early signs of crisis"), f"{score} {outlook}"
        case Status.NORMAL if crisis["alert"] == AlertKind.RECOVERED:
            return _("The company has recovered"), score
        case Status.NORMAL:
            return _("The company shows no signs of crisis"), score
    detail = _("Only %(assessed)s of %(checks)s checks can be made, and %(needed)s are needed.")
    return _("There is too little data for a verdict"), detail % facts
