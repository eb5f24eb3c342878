"""The ranking of one peer group at one period."""

from typing import Any

from django.db.models import F, OuterRef, QuerySet, Subquery
from django.http import HttpResponse
from django.shortcuts import render

from companies.filings.models.companies import matching
from companies.organisations.access import TenantRequest, requires
from companies.organisations.models import Role
from companies.statements.periods import QUARTERS_IN_YEAR, period_code, period_from_code
from config.ui.paging import paginate, sort_by_request
from config.ui.rendering import page_or_fragment
from diagnostics.labels import BLOCKS
from diagnostics.methods.methodology import Methodology
from diagnostics.methods.peer_rating import BLOCK_COLUMNS
from diagnostics.ratings.group_report import GroupReport
from diagnostics.ratings.models import GroupFit
from diagnostics.ratings.selection import select

_SORTS = {
    "rank": "rank",
    "name": "company__search_text",
    "movement": "movement",
    "checks": "crisis_passed",
    "revenue": "revenue",
}


@requires(Role.VIEWER)
def ranking(request: TenantRequest) -> HttpResponse:
    selection = select(request.GET.dict())
    if selection is None:
        return render(request, "ratings/ranking/empty.html")
    fit = selection.chosen
    year_ago = period_code(period_from_code(fit.period) - QUARTERS_IN_YEAR)
    found = _rows(fit, selection.block, year_ago).filter(
        matching(request.GET.get("q", ""), "company__")
    )
    rows, sort = sort_by_request(request, found, _SORTS)
    earlier = fit.group.fits.filter(period=year_ago).only("rated", "group").first()
    context = {
        "selection": selection,
        "fit": fit,
        "blocks": BLOCKS,
        "report": GroupReport(fit, selection.block, Methodology().peers),
        "rated_year_ago": earlier.rated if earlier else 0,
        "page": paginate(request, rows),
        "sort": sort,
    }
    return page_or_fragment(request, "ratings/ranking/page.html", context)


def _rows(fit: GroupFit, block: str, year_ago: str) -> QuerySet[Any]:
    columns, ratings = BLOCK_COLUMNS[block], fit.group.ratings
    earlier = ratings.filter(company=OuterRef("company"), period=year_ago)
    return (
        ratings.filter(period=fit.period)
        .select_related("company")
        .annotate(
            rank=F(columns.rank),
            rating=F(columns.rating),
            block_class=F(columns.risk_class),
            rank_year_ago=Subquery(earlier.values(columns.rank)),
            movement=F("rank_year_ago") - F("rank"),
        )
    )
