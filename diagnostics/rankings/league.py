"""The league table: a group's value-added levels, year by year."""

from collections import defaultdict
from math import isnan

from django.db.models import F
from django.http import HttpResponse
from django.shortcuts import render

from companies.common.db.bulk import select_frame
from companies.common.db.snapshots import snapshot
from companies.common.tables.description import in_batches
from companies.common.tables.downloads import export_table, wants_export
from companies.common.ui.paging import paginate
from companies.common.ui.rendering import page_or_fragment
from companies.filings.models.companies import matching
from companies.organisations.access import TenantRequest, requires
from companies.organisations.models import Role
from diagnostics.rankings.industry_exports import league_table
from diagnostics.rankings.selection import select
from diagnostics.ratings.models import GroupFit, Rating
from diagnostics.ratings.storage import RATING_KEY, load_table, peer_columns, ratings_in_order

YEARS_SHOWN = 10


@requires(Role.VIEWER)
@snapshot()
def league(request: TenantRequest) -> HttpResponse:
    selection = select(request.GET.dict())
    if selection is None:
        return render(request, "rankings/ranking/empty.html")
    fit = selection.chosen
    ordered, years = league_order(fit, request.GET.get("q", "")), league_years(fit)
    if wants_export(request):
        rows = in_batches(ordered, lambda batch: with_years(fit, batch, years))
        return export_table(request, {"league": lambda: league_table(fit, years, rows)})
    page = paginate(request, ordered)
    context = {
        "selection": selection,
        "fit": fit,
        "years": years,
        "page": page,
        "rows": with_years(fit, list(page), years),
    }
    return page_or_fragment(request, "rankings/league/page.html", context)


def league_order(fit: GroupFit, query: str) -> list[int]:
    """Return the ids of the companies that match, the best first."""
    merits = ["value_added_long_run", "value_added_yearly"]
    table = load_table(fit.group, fit.period, merits).sort_index()
    if query:
        found = fit.group.ratings.filter(matching(query, "company__"), period=fit.period)
        table = table[table.index.isin(list(found.values_list("company", flat=True)))]
    return table.sort_values(merits, ascending=False).index.tolist()


def league_years(fit: GroupFit) -> list[str]:
    periods = fit.group.fits.filter(period__lte=fit.period).values_list("period", flat=True)
    return sorted({period[:4] for period in periods})[-YEARS_SHOWN:]


def with_years(
    fit: GroupFit, company_ids: list[int], years: list[str]
) -> list[tuple[Rating, list]]:
    """Pair each company's rating with its years, each from its last rated filing."""
    filed = fit.group.ratings.filter(
        company__in=company_ids, period__range=(years[0], fit.period), filing_period=F("period")
    )
    history = select_frame(filed.order_by("period"), **RATING_KEY)
    history = history.assign(**peer_columns(history, ["value_added_level", "value_added_yearly"]))
    cells: dict[int, dict[str, object]] = defaultdict(dict)
    for cell in history.dropna(subset="value_added_yearly").to_dict("records"):
        level = cell["value_added_level"]
        cell["value_added_level"] = None if isnan(level) else int(level)
        cells[cell["company"]][cell["period"][:4]] = cell
    listed = ratings_in_order(fit, company_ids)
    return [(r, [cells[r.company_id].get(year) for year in years]) for r in listed]
