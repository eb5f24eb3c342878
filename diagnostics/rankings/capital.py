"""A group's working capital: its strategies, and several companies side by side."""

import pandas as pd
from django.db.models import F
from django.http import HttpResponse
from django.shortcuts import render
from django.utils.translation import gettext as _

from companies.common.db.bulk import select_frame
from companies.common.db.snapshots import snapshot
from companies.common.tables.downloads import export_table, wants_export
from companies.common.ui import charts, formats
from companies.common.ui.charts import Chart
from companies.organisations.access import TenantRequest, requires
from companies.organisations.models import Role
from companies.statements.frames import cells_of
from companies.statements.periods import period_from_code
from diagnostics import labels
from diagnostics.rankings.industry_exports import capital_tables
from diagnostics.rankings.selection import select
from diagnostics.ratings.models import GroupFit, Rating
from diagnostics.ratings.storage import (
    RATING_KEY,
    peer_columns,
    ratings_in_order,
    with_peer_results,
)
from diagnostics.sections.working_capital.charts import equation, ratings_by_strategy

MOST_COMPARED, MOST_OFFERED, MOST_PLOTTED = 6, 300, 1500


@requires(Role.VIEWER)
@snapshot()
def capital(request: TenantRequest) -> HttpResponse:
    selection = select(request.GET.dict())
    if selection is None:
        return render(request, "rankings/ranking/empty.html")
    fit = selection.chosen
    placed = largest_first(fit)
    advised = ratings_in_order(
        fit, placed["company"][placed["wc_reason"] == ""].tolist()[:MOST_PLOTTED]
    )
    asked = [int(pk) for pk in request.GET.getlist("company") if pk.isdecimal() and len(pk) < 18]
    chosen = placed["company"][placed["company"].isin(asked[:MOST_COMPARED])]
    compared = ratings_in_order(fit, chosen.tolist()) or advised[:4]
    if wants_export(request):
        return export_table(request, capital_tables(fit, strategy_table(placed), compared))
    surface = fit.fitted.parameters.surface
    context = {
        "selection": selection,
        "fit": fit,
        "financings": labels.FINANCINGS,
        "strategies": strategy_table(placed),
        "by_strategy": ratings_by_strategy([(str(r.company), r) for r in advised]),
        "surface": surface,
        "equation": equation(surface) if surface else None,
        "compared": compared,
        "others": [r for r in advised[:MOST_OFFERED] if r not in compared],
        "can_add": len(compared) < MOST_COMPARED,
        "charts": _gap_charts(fit, compared),
    }
    return render(request, "rankings/capital/page.html", context)


def largest_first(fit: GroupFit) -> pd.DataFrame:
    """Load each company's strategy and advised rating: monitored ones first, then by revenue."""
    listed = fit.group.ratings.filter(period=fit.period)
    largest = listed.order_by("-monitored", F("revenue").desc(nulls_last=True), "company")
    placed = select_frame(largest, **RATING_KEY, wc_strategy="wc_strategy")
    return placed.assign(
        **peer_columns(placed, ["wc_reason", "wc_rating_before", "wc_rating_after"])
    )


def strategy_table(seats: pd.DataFrame) -> list[tuple[str, list[object]]]:
    means = {"before": ("wc_rating_before", "mean"), "after": ("wc_rating_after", "mean")}
    found = seats.groupby("wc_strategy", as_index=False).agg(count=("company", "size"), **means)
    rows = zip(*(cells_of(found[name]) for name in found), strict=True)
    cells = {row[0]: dict(zip(found, row, strict=True)) for row in rows}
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
    filings = with_peer_results(history.order_by("period"))
    titles = {
        "wc_current_assets_change_ratio": _("Advised change in current assets"),
        "wc_liabilities_change_ratio": _("Advised change in current liabilities"),
    }
    return [
        (title, _gap_chart(title, name, compared, filings))
        for name, title in titles.items()
        if any(getattr(rating, name) for rating in filings)
    ]


def _gap_chart(title: str, column: str, compared: list[Rating], filings: list[Rating]) -> Chart:
    periods = sorted({period_from_code(rating.period) for rating in filings})
    series = []
    for number, listed in enumerate(compared, 1):
        own = [rating for rating in filings if rating.company_id == listed.company_id]
        when, values = [period_from_code(r.period) for r in own], charts.column(own, column)
        name, colour = charts.text(str(listed.company)), f"--series-{number}"
        hover = [f"{name}: {formats.percent(value)}" if value == value else "" for value in values]
        draw = charts.bars if len(periods) == 1 else charts.line
        series.append(draw(when, values, hover, colour=colour))
    layout = {"xaxis": charts.period_axis(periods), "yaxis": {"tickformat": ".1~%"}}
    if len(periods) == 1:
        layout = layout | {"xaxis": {"visible": False}}
    return Chart(title, series, layout | {"shapes": [charts.level(0)], "hovermode": "closest"})
