"""A group's working capital: its strategies, and several companies side by side."""

from django.db.models import Avg, Count, F, QuerySet
from django.http import HttpResponse
from django.shortcuts import render
from django.utils.translation import gettext as _

from companies.organisations.access import TenantRequest, requires
from companies.organisations.models import Role
from companies.statements.periods import period_from_code
from config.snapshots import snapshot
from config.ui import charts, formats
from config.ui.charts import Chart
from config.ui.exporting.downloads import export_table, wants_export
from diagnostics import labels
from diagnostics.ratings.capital_charts import equation, ratings_by_strategy
from diagnostics.ratings.exports.industry import capital_tables
from diagnostics.ratings.industry.selection import select
from diagnostics.ratings.models import GroupFit, Rating

MOST_COMPARED, MOST_OFFERED, MOST_PLOTTED = 6, 300, 1500


@requires(Role.VIEWER)
@snapshot()
def capital(request: TenantRequest) -> HttpResponse:
    selection = select(request.GET.dict())
    if selection is None:
        return render(request, "ratings/ranking/empty.html")
    fit = selection.chosen
    seated = fit.group.ratings.filter(period=fit.period).select_related("company")
    largest = seated.order_by("-monitored", F("revenue").desc(nulls_last=True), "company")
    advised = list(largest.filter(wc_reason="")[:MOST_PLOTTED])
    asked = [int(pk) for pk in request.GET.getlist("company") if pk.isdecimal() and len(pk) < 18]
    compared = list(largest.filter(company__in=asked[:MOST_COMPARED])) or advised[:4]
    if wants_export(request):
        return export_table(request, capital_tables(fit, strategy_table(seated), compared))
    surface = fit.fitted.parameters.surface
    context = {
        "selection": selection,
        "fit": fit,
        "financings": labels.FINANCINGS,
        "strategies": strategy_table(seated),
        "by_strategy": ratings_by_strategy([(str(r.company), r) for r in advised]),
        "surface": surface,
        "equation": equation(surface) if surface else None,
        "compared": compared,
        "others": [r for r in advised[:MOST_OFFERED] if r not in compared],
        "can_add": len(compared) < MOST_COMPARED,
        "charts": _gap_charts(fit, compared),
    }
    return render(request, "ratings/capital/page.html", context)


def strategy_table(seated: QuerySet[Rating]) -> list[tuple[str, list[object]]]:
    means = {"before": Avg("wc_rating_before"), "after": Avg("wc_rating_after")}
    found = seated.values("wc_strategy").annotate(count=Count("pk"), **means).order_by()
    cells = {cell["wc_strategy"]: cell for cell in found}
    return [
        (str(title), [cells.get(f"{volume}/{financing}") for financing in labels.FINANCINGS])
        for volume, title in labels.VOLUMES.items()
    ]


def _gap_charts(fit: GroupFit, compared: list[Rating]) -> list[tuple[str, Chart]]:
    history = fit.group.ratings.filter(
        company__in=[r.company_id for r in compared],
        period__lte=fit.period,
        filing_period=F("period"),
    )
    filings = list(history.order_by("period"))
    if not any(rating.wc_reason == "" for rating in filings):
        return []
    titles = {
        "wc_current_assets_change_ratio": _("Advised change in current assets"),
        "wc_liabilities_change_ratio": _("Advised change in current liabilities"),
    }
    return [(title, _gap_chart(title, name, compared, filings)) for name, title in titles.items()]


def _gap_chart(title: str, column: str, compared: list[Rating], filings: list[Rating]) -> Chart:
    periods = sorted({period_from_code(rating.period) for rating in filings})
    series = []
    for number, seated in enumerate(compared, 1):
        own = [rating for rating in filings if rating.company_id == seated.company_id]
        when, values = [period_from_code(r.period) for r in own], charts.column(own, column)
        name, colour = charts.text(str(seated.company)), f"--series-{number}"
        hover = [f"{name}: {formats.percent(value)}" if value == value else "" for value in values]
        draw = charts.bars if len(periods) == 1 else charts.line
        series.append(draw(when, values, hover, colour=colour))
    layout = {"xaxis": charts.period_axis(periods), "yaxis": {"tickformat": ".1~%"}}
    if len(periods) == 1:
        layout = layout | {"xaxis": {"visible": False}}
    return Chart(title, series, layout | {"shapes": [charts.level(0)], "hovermode": "closest"})
