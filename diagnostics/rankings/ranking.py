"""The ranking of one peer group at one period, by any measure."""

from django.http import HttpResponse
from django.shortcuts import render

from companies.common.db.snapshots import snapshot
from companies.common.tables.downloads import export_table, wants_export
from companies.common.ui.paging import paginate
from companies.common.ui.rendering import page_or_fragment
from companies.organisations.access import TenantRequest, requires
from companies.organisations.models import Role
from diagnostics.methods.measures import measure_families, measures_of
from diagnostics.methods.peer_rating.fit import OVERALL
from diagnostics.rankings.group_report import GroupReport
from diagnostics.rankings.ranking_exports import ranking_tables
from diagnostics.rankings.selection import select
from diagnostics.rankings.standings import Standings


@requires(Role.VIEWER)
@snapshot()
def ranking(request: TenantRequest) -> HttpResponse:
    selection = select(request.GET.dict())
    if selection is None:
        return render(request, "rankings/ranking/empty.html")
    fit, measures = selection.chosen, measures_of(selection.methodology)
    measure = measures.get(request.GET.get("by", ""), measures[OVERALL])
    standings = Standings(fit, measure)
    company_ids, sort = standings.order(request.GET.get("q", ""), request.GET.get("sort", ""))
    report = GroupReport(fit, measure.key, selection.methodology)
    if wants_export(request):
        return export_table(request, ranking_tables(standings, company_ids, report))
    page = paginate(request, company_ids)
    context = {
        "selection": selection,
        "fit": fit,
        "measure": measure,
        "families": measure_families(selection.methodology),
        "report": report,
        "standings": standings,
        "page": page,
        "rows": standings.rows(list(page)),
        "sort": sort,
    }
    return page_or_fragment(request, "rankings/ranking/page.html", context)
