from django.utils.translation import gettext as _

from companies.organisations.scope import active_organisation
from diagnostics.methodology.current import page_methodology
from diagnostics.reports import explanations
from diagnostics.reports.pack import attention, changes, history, overview, profiles, unfiled
from diagnostics.reports.pack.selection import Selection, candidates, describe_selection
from diagnostics.reports.pdf.document import Block, Document, Heading, Together
from diagnostics.reports.readiness import settled_results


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
            explanations.crisis_test(methodology),
            explanations.risk_score(methodology),
            explanations.explained(_("About the data"), explanations.unaudited()),
        ]
    )
