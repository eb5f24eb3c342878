"""The diagnosis of one of the active organisation's companies."""

from django.utils.translation import gettext as _

from companies.common.pdf.document import Document
from companies.common.ui import formats
from companies.filings.models import Company
from diagnostics.company.stored_dossier import StoredDossier
from diagnostics.reports.diagnosis.composing import check_period, compose
from diagnostics.reports.readiness import settled_results
from diagnostics.reports.refusals import RefusedError


def open_dossier(identifier: str, period: str) -> StoredDossier:
    company = Company.objects.filter(identifier=identifier).first()
    if company is None:
        raise RefusedError(_("No company has this identifier."))
    dossier = StoredDossier.open(company, period)
    if dossier is None:
        raise RefusedError(_("This company has no filings yet") + ".")
    check_period(dossier, period)
    return dossier


def document(period: str, company: str) -> Document:
    with settled_results(Company.objects.filter(identifier=company)):
        dossier = open_dossier(company, period)
        facts = {"number": dossier.filing["revision"], "period": formats.period(dossier.period)}
        return compose(
            dossier, _("This is revision %(number)s of the filing for %(period)s.") % facts
        )
