"""The league table: a group's value-added levels, year by year."""

from collections import defaultdict

from django.db.models import F, QuerySet
from django.http import HttpResponse
from django.shortcuts import render

from companies.filings.models.companies import matching
from companies.organisations.access import TenantRequest, requires
from companies.organisations.models import Role
from config.snapshots import snapshot
from config.ui.exporting.downloads import export_table, wants_export
from config.ui.exporting.tables import in_batches
from config.ui.paging import paginate
from config.ui.rendering import page_or_fragment
from diagnostics.ratings.exports.industry import league_table
from diagnostics.ratings.industry.selection import select
from diagnostics.ratings.models import GroupFit, Rating

YEARS_SHOWN = 10


@requires(Role.VIEWER)
@snapshot()
def league(request: TenantRequest) -> HttpResponse:
    selection = select(request.GET.dict())
    if selection is None:
        return render(request, "ratings/ranking/empty.html")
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
    return page_or_fragment(request, "ratings/league/page.html", context)


def league_order(fit: GroupFit, query: str) -> QuerySet[Rating]:
    seated = fit.group.ratings.filter(matching(query, "company__"), period=fit.period)
    best_first = (
        F(name).desc(nulls_last=True) for name in ("value_added_long_run", "value_added_yearly")
    )
    return seated.select_related("company").order_by(*best_first, "company")


def league_years(fit: GroupFit) -> list[str]:
    periods = fit.group.fits.filter(period__lte=fit.period).values_list("period", flat=True)
    return sorted({period[:4] for period in periods})[-YEARS_SHOWN:]


def with_years(fit: GroupFit, seated: list[Rating], years: list[str]) -> list[tuple[Rating, list]]:
    """Each year is told by its last filing that has a rating."""
    history = fit.group.ratings.filter(
        company__in=[rating.company_id for rating in seated],
        period__lte=fit.period,
        filing_period=F("period"),
        value_added_yearly__isnull=False,
    )
    cells: dict[int, dict[str, object]] = defaultdict(dict)
    for cell in history.order_by("period").values(
        "company", "period", "value_added_level", "value_added_yearly"
    ):
        cells[cell["company"]][cell["period"][:4]] = cell
    return [(r, [cells[r.company_id].get(year) for year in years]) for r in seated]
