"""The diagnosis of a company in some statements, with no database."""

from functools import cache, partial
from pathlib import PurePath

from django.utils.translation import gettext as _

from companies.common.pdf.typesetting import render_pdf
from companies.statements.frames import Statements
from companies.statements.identifiers import clean_identifier
from companies.statements.periods import parse_period
from diagnostics.dossier.computed import ComputedDossier, UnstoredCompany
from diagnostics.dossier.dossier import Dossier
from diagnostics.methods.diagnosis import Histories, diagnose
from diagnostics.methods.methodology import Methodology
from diagnostics.reports.diagnosis.composing import check_period, compose
from diagnostics.reports.refusals import RefusedError

_EXAMPLES = 3


def open_dossier(
    everyone: Statements, methodology: Methodology, identifier: str, period: str
) -> Dossier:
    """Open a company's dossier at that period, or with none given at the latest."""
    identifier = clean_identifier(identifier)
    own = everyone.take((everyone.filings["company"] == identifier).to_numpy())
    if not len(own):
        examples = ", ".join(everyone.filings["company"].unique()[:_EXAMPLES])
        raise RefusedError(
            _("The files have no company “%(company)s”. Their identifiers include: %(examples)s.")
            % {"company": identifier, "examples": examples}
        )
    history = Histories(own, methodology)
    periods = history.timeline.periods.tolist()
    if not periods:
        raise RefusedError(_("This company has no filings yet") + ".")
    row = (
        periods.index(parse_period(period)) if parse_period(period) in periods else len(periods) - 1
    )
    company = UnstoredCompany(identifier, history.filings["name"].iloc[-1])
    diagnose_group = cache(partial(diagnose, everyone, methodology))
    dossier = ComputedDossier(company, methodology, history, row, diagnose_group)
    check_period(dossier, period)
    return dossier


def as_pdf(dossier: Dossier) -> bytes:
    name = PurePath(dossier.filing["file"]).name
    source = _("The filing is from the file “%(file)s”.") % {"file": name}
    return render_pdf(compose(dossier, source))
