"""Export tables of compared companies: where each stands, and the figures behind the charts."""

from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

from django.utils.translation import gettext as _

from companies.common.tables.description import Column, Table, Tables, joined, number, text, whole
from companies.filings.exports.companies import company_columns, doubts_column
from diagnostics import labels
from diagnostics.methods.contract import Measure
from diagnostics.ratings.templatetags.results import measure_title
from diagnostics.sections.columns import kind_of

if TYPE_CHECKING:
    from diagnostics.company.compare import Contender


def comparison_tables(contenders: "Sequence[Contender]", measures: Sequence[Measure]) -> Tables:
    return {
        "latest": lambda: _latest(contenders),
        "history": lambda: _history(contenders, measures),
    }


def _latest(contenders: "Sequence[Contender]") -> Table:
    def rated(field: str) -> Any:
        return lambda each: getattr(each.rating, field, None)

    def reason(field: str) -> Any:
        return lambda each: labels.REASONS.get(getattr(each.rating, field, ""))

    columns = [
        *company_columns("dossier.company."),
        text(_("Latest filing"), "dossier.period"),
        text(_("Industry"), rated("group")),
        text(
            _("Crisis status"), lambda each: labels.STATUSES[each.dossier.crisis["crisis_status"]]
        ),
        whole(_("Checks passed"), rated("crisis_passed")),
        whole(_("Checks made"), rated("crisis_assessed")),
        number(_("Risk score"), rated("risk_score")),
        text(joined(_("Risk score"), _("Reason")), reason("risk_reason")),
        whole(_("Rank"), rated("peer_rank")),
        whole(_("Companies ranked"), rated("peer_count")),
        text(joined(_("Rank"), _("Reason")), reason("peer_reason")),
        doubts_column("dossier.doubt_codes"),
    ]
    return Table(_("Compare companies"), contenders, columns)


def _history(contenders: "Sequence[Contender]", measures: Sequence[Measure]) -> Table:
    rows = [
        (each.dossier.company.identifier, each.dossier.company.name, *cells)
        for each in contenders
        for cells in zip(each.dossier.period_codes, *map(each.values, measures), strict=True)
    ]
    columns = [text(_("INN or other identifier"), 0), text(_("Company"), 1), text(_("Period"), 2)]
    columns += [Column(kind_of(m), measure_title(m), index) for index, m in enumerate(measures, 3)]
    return Table(_("Compare companies"), rows, columns, [_("History")])
