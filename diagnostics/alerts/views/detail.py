"""The page of one alert: what it means, how it has gone since, and who has done what."""

from typing import Any

from django.http import HttpResponse
from django.shortcuts import get_object_or_404, render
from django.utils.translation import gettext as _

from companies.common.ui import charts, formats
from companies.common.ui.charts import Chart
from companies.organisations.access import TenantRequest, requires
from companies.organisations.models import Role
from companies.statements.periods import period_from_code
from diagnostics.alerts.actions import LONGEST_COMMENT, assignees
from diagnostics.alerts.models import Alert
from diagnostics.alerts.read_marks import mark_read
from diagnostics.alerts.wording import measure_of
from diagnostics.company.stored_dossier import StoredDossier
from diagnostics.dossier.dossier import Dossier
from diagnostics.methods.alert_conditions import NEGATIVE_EQUITY, RISK_RISE
from diagnostics.methods.contract import Measure
from diagnostics.methods.crisis.checks import AlertKind
from diagnostics.methods.indicators.built_in import Scale
from diagnostics.sections.crisis.checks import check_cards, length_chart
from diagnostics.sections.crisis.tables import episodes
from diagnostics.sections.crisis.verdict import verdict
from diagnostics.sections.risk.score import Risk
from diagnostics.wording import format_value


@requires(Role.VIEWER, confined_too=True)
def alert(request: TenantRequest, pk: int) -> HttpResponse:
    found = get_object_or_404(
        Alert.objects.select_related("company", "rule", "assignee__user"), pk=pk
    )
    mark_read(request.membership, [found])
    context = {
        "alert": found,
        "company": found.company,
        "events": list(found.events.all()),
        "assignees": assignees([found.company_id]),
        "longest_comment": LONGEST_COMMENT,
    }
    dossier = StoredDossier.open(found.company, found.period) if found.filing_id else None
    if dossier and not found.withdrawn_at and dossier.period == found.period:
        context |= {"dossier": dossier} | _evidence(found, dossier)
    return render(request, "alerts/alert.html", context)


def _evidence(alert: Alert, dossier: Dossier) -> dict[str, Any]:
    results = dossier.history.own_results
    if alert.rule:
        values, limit = results.get(alert.rule.indicator), alert.rule.threshold
        return {} if values is None else _trend(dossier, measure_of(alert.rule), values, limit)
    if alert.kind == NEGATIVE_EQUITY:
        equity = Measure("equity", _("Equity, thousands"), "", Scale.AMOUNT)
        return _trend(dossier, equity, dossier.history.trailing.amount("equity"), 0)
    if alert.kind == RISK_RISE:
        score = Measure("risk_score", _("Risk score"), "", Scale.POINTS)
        return _trend(dossier, score, results["risk_score"], None)
    period = period_from_code(alert.period)
    is_recovery = alert.kind == AlertKind.RECOVERED
    own = [
        e
        for e in dossier.episodes
        if (e.recovery == period if is_recovery else e.first <= period <= e.last)
    ]
    return {
        "verdict": verdict(dossier, check_cards(dossier)),
        "risk": Risk(dossier),
        "chart": length_chart(dossier),
        "chart_title": _("Vector length"),
        "episodes": episodes(dossier, own),
    }


def _trend(dossier: Dossier, measure: Measure, values: Any, limit: float | None) -> dict[str, Any]:
    periods, title = dossier.periods, _(measure.title)
    if sum(point is not None for point in charts.points(values)) < 2:
        return {}
    hover = charts.dated(periods, values, lambda value: format_value(measure, value))
    now = periods[dossier.row]
    layout = {
        "xaxis": charts.period_axis(periods, 8),
        "yaxis": {"tickformat": ".1~%" if measure.scale is Scale.PERCENT else ",~r"},
        "shapes": [
            charts.band(now - 0.5, now + 0.5, "--pre-crisis-soft"),
            *([] if limit is None else [charts.level(limit)]),
        ],
    }
    summary = f"{title}, {formats.period(periods[0])} – {formats.period(periods[-1])}"
    return {
        "chart": Chart(summary, [charts.line(periods, values, hover)], layout),
        "chart_title": title,
    }
