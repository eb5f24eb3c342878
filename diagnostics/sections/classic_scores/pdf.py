"""The classic scores in a company's report."""

from collections.abc import Iterator

from django.utils.translation import gettext as _

from companies.common.pdf.document import (
    Block,
    Heading,
    Note,
    Together,
)
from companies.common.tables.printing import printed
from diagnostics.dossier.dossier import Dossier
from diagnostics.sections.classic_scores import tables


def classic_scores(dossier: Dossier) -> Iterator[Block]:
    about = _(
        "These scores were fitted to other economies and times. They are here for comparison, and "
        "raise no alert."
    )
    table = printed(tables.scores(dossier))
    yield Together([Heading(_("Classic scores")), table, Note(about)])
