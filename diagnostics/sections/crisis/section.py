"""Describes how the crisis test is shown."""

from diagnostics.dossier.dossier import Dossier
from diagnostics.dossier.indicators import Working
from diagnostics.methods.crisis import method
from diagnostics.sections.contract import Context, Part, Section
from diagnostics.sections.crisis import pdf, rules, serializers, tables
from diagnostics.sections.crisis.checks import check_cards, length_chart
from diagnostics.sections.crisis.verdict import verdict


def _context(dossier: Dossier) -> Context:
    cards, catalogue = check_cards(dossier), dossier.methodology.catalogue
    workings = (Working(dossier, catalogue[card.key], dossier.history.span) for card in cards)
    return {
        "verdict": verdict(dossier, cards),
        "cards": cards,
        "lower_estimate": any(working.is_lower_estimate for working in workings),
        "length_chart": length_chart(dossier),
    }


CRISIS = Section(
    method=method.CRISIS,
    part=Part("checks", "sections/crisis/overview.html"),
    context=_context,
    tables={"checks": tables.checks, "episodes": tables.episodes},
    serializer=serializers.CrisisFields,
    pdf=pdf.crisis_test,
    explanation=lambda dossier: pdf.explain_crisis_test(dossier.methodology),
    rules_form=rules.CrisisForm,
    describe_rules=rules.describe_rules,
)
