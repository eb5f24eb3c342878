from django.utils.translation import gettext as _

from companies.common.pdf.document import Block, Document, Heading, Together
from companies.organisations.scope import active_organisation
from diagnostics.methodology.current import page_methodology
from diagnostics.reports.pack import attention, changes, history, overview, profiles, unfiled
from diagnostics.reports.pack.selection import Selection, candidates, describe_selection
from diagnostics.reports.readiness import settled_results
from diagnostics.sections.crisis.pdf import explain_crisis_test
from diagnostics.sections.phrases import explained, unaudited
from diagnostics.sections.risk.pdf import explain_risk_score


def document(period: str, **filters: str) -> Document:
    with settled_results(candidates(filters)):
        selection = Selection(period, filters)
        at_risk = attention.at_risk(selection)
        return Document(
            kind=_("Quarterly pack"),
            title=active_organisation().name,
            period=selection.period,
            subtitle=describe_selection(filters),
            methodology_version=page_methodology().version,
            blocks=[
                *overview.section(selection),
                *attention.section(selection, at_risk),
                *changes.section(selection),
                *unfiled.section(selection),
                *overview.by_structure(selection),
                *profiles.section(at_risk),
                *history.section(selection),
                _methods(),
            ],
        )


def _methods() -> Block:
    methodology = page_methodology()
    return Together(
        [
            Heading(_("Methods")),
            explain_crisis_test(methodology),
            explain_risk_score(methodology),
            explained(_("About the data"), unaudited()),
        ]
    )
