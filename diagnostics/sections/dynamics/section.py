"""Describes how reference dynamics is shown."""

from django.utils.translation import gettext as _

from companies.common.pdf.document import Paragraph
from diagnostics.dossier.dossier import Dossier
from diagnostics.methods.dynamics import method
from diagnostics.sections.contract import Opinion, Section, Tab
from diagnostics.sections.dynamics import rules, tables
from diagnostics.sections.dynamics.growth import Dynamics
from diagnostics.sections.phrases import explained


def _opinion(dossier: Dossier) -> Opinion:
    growth = dossier.shared(Dynamics)
    return Opinion(growth.sentence(), is_silent=bool(growth.reason))


def _explanation(dossier: Dossier) -> Paragraph:
    return explained(
        _("Reference dynamics"),
        _(
            "In a healthy company, indicators grow in a set order from one year to the next. This "
            "compares the actual order with that one."
        ),
    )


DYNAMICS = Section(
    method=method.DYNAMICS,
    tab=Tab("dynamics", _opinion, "sections/dynamics/page.html"),
    context=lambda dossier: {"method": dossier.shared(Dynamics)},
    tables={"bottlenecks": tables.bottlenecks},
    explanation=_explanation,
    rules_form=rules.DynamicsForm,
    describe_rules=rules.describe_rules,
)
