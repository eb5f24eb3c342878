"""Describes how the value-added rating is shown."""

from django.utils.translation import gettext as _

from companies.common.pdf.document import Paragraph
from diagnostics.dossier.dossier import Dossier
from diagnostics.methods.value_added import method
from diagnostics.sections.contract import Opinion, Section, Tab
from diagnostics.sections.phrases import explained
from diagnostics.sections.value_added import rules, tables
from diagnostics.sections.value_added.rating import ValueAdded


def _opinion(dossier: Dossier) -> Opinion:
    return Opinion(dossier.shared(ValueAdded).sentence())


def _explanation(dossier: Dossier) -> Paragraph:
    return explained(
        _("Value-added rating"),
        _("The rating is the mean of a few ratios, each divided by its norm. Higher is better."),
        dossier.shared(ValueAdded).source(),
    )


VALUE_ADDED = Section(
    method=method.VALUE_ADDED,
    tab=Tab("value-added", _opinion, "sections/value_added/page.html"),
    context=lambda dossier: {"method": dossier.shared(ValueAdded)},
    tables={"terms": tables.terms, "years": tables.years},
    explanation=_explanation,
    rules_form=rules.ValueAddedForm,
    describe_rules=rules.describe_rules,
)
