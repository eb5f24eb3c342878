"""A few companies side by side, over time."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from django.db.models import F
from django.http import HttpResponse
from django.shortcuts import render
from django.utils.translation import gettext as _

from companies.common.tables.downloads import export_table, wants_export
from companies.common.ui import charts
from companies.common.ui.charts import Chart
from companies.filings.models import Company
from companies.filings.picking import CompanyPicker, picked_in_order
from companies.organisations.access import TenantRequest, requires
from companies.organisations.models import Role
from companies.statements.frames import Floats
from diagnostics.company.compare_exports import comparison_tables
from diagnostics.company.stored_dossier import StoredDossier
from diagnostics.methodology.current import page_methodology
from diagnostics.methods.contract import Measure
from diagnostics.methods.indicators.built_in import Scale
from diagnostics.methods.measures import measure_families, measures_of
from diagnostics.methods.methodology import Methodology
from diagnostics.ratings.models import Rating
from diagnostics.ratings.storage import with_peer_results
from diagnostics.ratings.templatetags.results import measure_title
from diagnostics.wording import format_value

MOST_COMPARED = 6
USUAL_MEASURES = ("risk_score", "overall", "current_ratio", "equity_ratio", "sales_margin", "roa")


@dataclass(frozen=True)
class Contender:
    dossier: StoredDossier
    colour: str
    ratings: dict[int, Rating]

    @property
    def rating(self) -> Rating | None:
        return self.ratings.get(self.dossier.filing["filing_id"])

    def values(self, measure: Measure) -> Floats:
        own = self.dossier.history.own_results
        if measure.column in own:
            return own[measure.column].astype(float)
        stored = (getattr(self.ratings.get(pk), measure.column, None) for pk in own["filing_id"])
        return np.array(list(stored), dtype=float)


def comparable_families(methodology: Methodology) -> list[tuple[str, list[Measure]]]:
    """List the measures whose history a company has: its own indicators, and the stored results."""
    return [
        (title, [m for m in ms if m.column in methodology.catalogue or hasattr(Rating, m.column)])
        for title, ms in measure_families(methodology)
    ]


def contenders_among(companies: Sequence[Company]) -> list[Contender]:
    stored = Rating.objects.filter(company__in=companies, filing_period=F("period"))
    ratings = {r.filing_id: r for r in with_peer_results(stored.select_related("group"))}
    dossiers = filter(None, (StoredDossier.open(company, "") for company in companies))
    return [Contender(d, f"--series-{n}", ratings) for n, d in enumerate(dossiers, 1)]


@requires(Role.VIEWER, confined_too=True)
def compare(request: TenantRequest) -> HttpResponse:
    found = picked_in_order(request.GET.getlist("company"))
    companies, methodology = found[:MOST_COMPARED], page_methodology()
    contenders, measures = contenders_among(companies), measures_of(methodology)
    offered = comparable_families(methodology)
    keys = {m.key for _title, family in offered for m in family}
    chosen = request.GET["by"] if request.GET.get("by") in keys else "roa"
    shown = [measures[key] for key in dict.fromkeys((chosen, *USUAL_MEASURES))][:6]
    if wants_export(request):
        return export_table(request, comparison_tables(contenders, shown))
    context: dict[str, Any] = {
        "picker": CompanyPicker().render("company", [company.pk for company in companies]),
        "is_cut_short": len(found) > MOST_COMPARED,
        "unfiled": [c for c in companies if c not in [each.dossier.company for each in contenders]],
        "contenders": contenders,
        "families": offered,
        "chosen": chosen,
        "checks": methodology.crisis.checks,
        "charts": [(measure, _chart(measure, contenders)) for measure in shown if contenders],
    }
    return render(request, "company/compare.html", context)


def _chart(measure: Measure, contenders: list[Contender]) -> Chart | None:
    lines = []
    for each in contenders:
        values, periods = each.values(measure), each.dossier.periods
        if np.isfinite(values).any():
            name = charts.text(str(each.dossier.company))
            dated = charts.dated(periods, values, lambda value: format_value(measure, value))
            lines.append(
                charts.line(
                    periods,
                    values,
                    [f"{name}<br>{d}" for d in dated],
                    each.colour,
                    marker={"size": 5},
                )
            )
    layout = {
        "xaxis": charts.period_axis([p for each in contenders for p in each.dossier.periods]),
        "yaxis": {"tickformat": ".1~%" if measure.scale is Scale.PERCENT else ",~r"},
    }
    summary = _("%(measure)s of each company over time") % {"measure": measure_title(measure)}
    return Chart(summary, lines, layout) if lines else None
