"""The risk score in a company's report."""

from collections.abc import Iterator

from django.utils.translation import gettext as _

from companies.common.pdf.document import (
    Block,
    Columns,
    Figure,
    Heading,
    Note,
    Paragraph,
    Together,
)
from companies.common.tables.printing import printed
from companies.common.ui.inline import Strong
from diagnostics.dossier.dossier import Dossier
from diagnostics.methods.methodology import Methodology
from diagnostics.sections.phrases import explained
from diagnostics.sections.risk import tables
from diagnostics.sections.risk.score import Risk
from diagnostics.sections.risk.wording import describe_evidence


def explain_risk_score(methodology: Methodology) -> Paragraph:
    return explained(
        _("Risk score"),
        _(
            "It runs from 0 to 100, and higher is worse. It puts companies in order of how near "
            "they are to losing their equity, and is not a probability of bankruptcy."
        ),
        describe_evidence(methodology.risk),
    )


def risk(dossier: Dossier) -> Iterator[Block]:
    found, heading = Risk(dossier), Heading(_("What makes up the risk score"))
    points = printed(tables.risk(dossier))
    if found.grade is None:
        yield Together([heading, Paragraph(found.outlook()), points])
        return
    assumed = _(
        "An unknown indicator gets a typical company's points, or more if the known ones are "
        "weak, so a gap never passes for health."
    )
    yield Together([heading, points, *([Note(assumed)] if found.missing else [])])
    history = (
        [[Figure(chart, Strong(_("Risk score over time")), 37)]] if (chart := found.chart()) else []
    )
    grades = printed(tables.grades(dossier))
    yield Columns([*history, [Heading(_("What followed each grade"), 3), grades]])
