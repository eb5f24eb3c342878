"""Describes how the classic scores are shown."""

from diagnostics.dossier.dossier import Dossier
from diagnostics.methods.classic_scores import method
from diagnostics.sections.classic_scores import pdf, rules, tables
from diagnostics.sections.classic_scores.scores import Scores
from diagnostics.sections.contract import Opinion, Section, Tab


def _opinion(dossier: Dossier) -> Opinion:
    return Opinion(dossier.shared(Scores).sentence())


CLASSIC_SCORES = Section(
    method=method.CLASSIC_SCORES,
    tab=Tab("scores", _opinion, "sections/classic_scores/page.html"),
    context=lambda dossier: {"method": dossier.shared(Scores)},
    tables={"scores": tables.scores},
    pdf_appendix=pdf.classic_scores,
    rules_form=rules.ZonesForm,
    describe_rules=rules.describe_rules,
)
