"""The risk model in force: its factors, its grades and its record."""

from dataclasses import replace

from django.http import HttpResponse
from django.shortcuts import render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from companies.common.tables.downloads import export_table, wants_export
from companies.common.ui import charts, formats
from companies.common.ui.charts import Chart
from companies.organisations.access import TenantRequest, requires
from companies.organisations.models import Role
from diagnostics.methodology.current import page_methodology
from diagnostics.methods.indicators.built_in import Indicator, Scale
from diagnostics.methods.risk.factors import FACTOR_INDICATORS
from diagnostics.methods.risk.model import Shape, default_model
from diagnostics.sections.risk.tables import grades_table
from diagnostics.sections.risk.wording import describe_evidence, grade_rows
from diagnostics.tuning.views.proposing import propose_or_return
from diagnostics.wording import WORDS, format_value


@requires(Role.ANALYST)
def risk_model(request: TenantRequest) -> HttpResponse:
    model = page_methodology().risk
    if wants_export(request):
        return export_table(request, {"grades": lambda: grades_table(grade_rows(model))})
    shapes = sorted(model.shapes, key=lambda shape: -shape.max_points)
    context = {
        "model": model,
        "is_default": model == default_model(),
        "grades": grades_table(grade_rows(model)),
        "evidence": describe_evidence(model),
        "factors": [_factor(shape, shapes[0].max_points) for shape in shapes],
    }
    return render(request, "tuning/risk.html", context)


@requires(Role.ANALYST)
@require_POST
def restore_default(request: TenantRequest) -> HttpResponse:
    return propose_or_return(
        request, lambda: replace(page_methodology(), risk=default_model()), "methodology-risk"
    )


def _factor(shape: Shape, top: float) -> dict[str, object]:
    indicator = FACTOR_INDICATORS[shape.factor]
    return {
        "title": _(indicator.title),
        "formula": indicator.formula.text(WORDS),
        "shape": shape,
        "chart": _shape_chart(indicator, shape, top),
    }


def _shape_chart(indicator: Indicator, shape: Shape, top: float) -> Chart:
    """Chart a factor's points up to the shared height `top`, so that weights can be compared."""
    hover = [
        f"{format_value(indicator, knot, 1)} → {formats.number(points, 1)}"
        for knot, points in zip(shape.knots, shape.points, strict=True)
    ]
    ticks = ".1~%" if indicator.scale is Scale.PERCENT else ",~g"
    return Chart(
        _("Points for each value: %(pairs)s") % {"pairs": "; ".join(hover)},
        [charts.line(shape.knots, shape.points, hover)],
        {
            "xaxis": {"tickformat": ticks, "nticks": 5, "showgrid": False},
            "yaxis": {"range": [-0.08 * top, 1.08 * top], "nticks": 5},
        },
    )
