"""Describes how working capital is shown."""

from django.utils.translation import gettext as _

from companies.common.pdf.document import Paragraph
from companies.common.ui import formats
from diagnostics.dossier.dossier import Dossier
from diagnostics.methods.working_capital import method
from diagnostics.sections.contract import Context, Opinion, Section, Tab
from diagnostics.sections.phrases import explained
from diagnostics.sections.working_capital import rules, tables
from diagnostics.sections.working_capital.capital import Capital
from diagnostics.sections.working_capital.charts import ratings_by_strategy
from diagnostics.sections.working_capital.maps import strategy_map, surface_chart


def _opinion(dossier: Dossier) -> Opinion:
    capital = dossier.shared(Capital)
    if not capital.is_advised:
        return Opinion(capital.sentence(), is_silent=True)
    return Opinion(capital.sentence(), caution=_("The fit is an association, not a promise."))


def _context(dossier: Dossier) -> Context:
    capital = dossier.shared(Capital)
    advised = [(formats.period(r.period), r) for r in dossier.ratings_to_date if not r.wc_reason]
    return {
        "method": capital,
        "map": strategy_map(capital),
        "surface_chart": surface_chart(capital),
        "by_strategy": ratings_by_strategy(advised) if len(advised) > 1 else None,
    }


def _explanation(dossier: Dossier) -> Paragraph:
    optimum = _(
        "The optimum is where the value-added rating would be highest, moving each share by at "
        "most %(step)s. Non-current assets stay as they are."
    )
    step = formats.percent(dossier.methodology.working_capital.step, 0)
    return explained(_("Working capital"), optimum % {"step": step})


WORKING_CAPITAL = Section(
    method=method.WORKING_CAPITAL,
    tab=Tab("working-capital", _opinion, "sections/working_capital/page.html"),
    context=_context,
    tables={"optimum": tables.optimum, "equation": tables.equation},
    explanation=_explanation,
    rules_form=rules.WorkingCapitalForm,
)
