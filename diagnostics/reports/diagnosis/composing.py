from django.utils.translation import get_language
from django.utils.translation import gettext as _

from companies.common.pdf.document import Document, Together
from companies.statements.industries import division_name
from companies.statements.periods import parse_period
from diagnostics.dossier.dossier import Dossier
from diagnostics.reports.diagnosis import appendix, changes, remedies, summary
from diagnostics.reports.refusals import RefusedError
from diagnostics.sections.registry import SECTIONS


def check_period(dossier: Dossier, period: str) -> None:
    """Refuse a period with no filing.

    A page falls back on a filing near the period, which in a report would go unnoticed.
    """
    if period and parse_period(period) not in dossier.periods:
        facts = {"period": period, "periods": ", ".join(dossier.period_codes)}
        raise RefusedError(
            _("The company has no filing for %(period)s. It has filed for %(periods)s.") % facts
        )


def compose(whole: Dossier, source: str) -> Document:
    """Compose a company's diagnosis. `source` is a sentence on where the open filing came from."""
    dossier = whole.without_hindsight()
    return Document(
        kind=_("Financial diagnosis"),
        title=str(dossier.company),
        period=dossier.period,
        subtitle=_description(dossier),
        methodology_version=dossier.methodology.version,
        blocks=[
            *summary.section(dossier, whole.period_codes[-1]),
            *changes.section(dossier),
            *remedies.section(dossier),
            *(block for s in SECTIONS if s.pdf for block in s.pdf(dossier)),
            *appendix.indicators(dossier),
            *(block for s in SECTIONS if s.pdf_appendix for block in s.pdf_appendix(dossier)),
            *appendix.caveats(dossier, source),
            Together(list(appendix.methods(dossier))),
        ],
    )


def _description(dossier: Dossier) -> str:
    company, code = dossier.company, dossier.filing["industry"]
    industry = division_name(dossier.filing["edition"], code, get_language()) if code else ""
    parts = (company.identifier if company.name else "", f"{industry} {code}".strip())
    return " · ".join(filter(None, parts))
