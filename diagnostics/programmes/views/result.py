"""The pages of one programme's result."""

from collections.abc import Callable
from functools import wraps
from typing import Any

import pandas as pd
from django.core.paginator import Page
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render

from companies.common.tables.downloads import export_table, wants_export
from companies.common.ui.paging import paginate
from companies.common.ui.rendering import page_or_fragment
from companies.organisations.access import TenantRequest, requires
from companies.organisations.models import Role
from diagnostics.methods.programmes.review import Review
from diagnostics.programmes import exports
from diagnostics.programmes.changes_since_freeze import ChangesSinceFreeze
from diagnostics.programmes.filtering import SHOWN, CandidateFilter
from diagnostics.programmes.firms import firms_in
from diagnostics.programmes.freezing import obstacle
from diagnostics.programmes.models import Programme, programmes
from diagnostics.programmes.results import DamagedRecordError, review_of, review_today
from diagnostics.programmes.summary import Summary

ResultView = Callable[[TenantRequest, Programme, Review], HttpResponse]


def of_a_result(view: ResultView) -> Callable[..., HttpResponse]:
    @wraps(view)
    def opened(request: TenantRequest, pk: int) -> HttpResponse:
        programme = get_object_or_404(programmes(), pk=pk)
        try:
            return view(request, programme, review_of(programme))
        except DamagedRecordError:
            return damaged(request, programme)

    return opened


def damaged(request: TenantRequest, programme: Programme) -> HttpResponse:
    return render(request, "programmes/damaged.html", {"programme": programme}, status=409)


def heading(programme: Programme, review: Review) -> dict[str, Any]:
    return {
        "programme": programme,
        "review": review,
        "summary": Summary(review),
        "obstacle": "" if programme.is_frozen else obstacle(review),
    }


def _page_of(request: TenantRequest, table: pd.DataFrame) -> tuple[Page, pd.DataFrame]:
    page = paginate(request, range(len(table)))
    return page, table.iloc[list(page)]


def _candidates(request: TenantRequest, review: Review, found: pd.DataFrame) -> dict[str, Any]:
    page, rows = _page_of(request, found)
    return {"page": page, "firms": list(firms_in(review.record, rows))}


@requires(Role.VIEWER)
@of_a_result
def ranking(request: TenantRequest, programme: Programme, review: Review) -> HttpResponse:
    found = CandidateFilter(request.GET).apply(review.ranked)
    if wants_export(request):
        return export_table(
            request, {"ranking": lambda: exports.ranking_table(review.record, found)}
        )
    context = heading(programme, review) | _candidates(request, review, found)
    by_override = review.excluded[review.excluded["selected"]]
    context |= {"shown": SHOWN, "unranked": list(firms_in(review.record, by_override))}
    return page_or_fragment(request, "programmes/ranking/page.html", context)


@requires(Role.VIEWER)
@of_a_result
def excluded(request: TenantRequest, programme: Programme, review: Review) -> HttpResponse:
    found = CandidateFilter(request.GET).apply(review.excluded)
    if wants_export(request):
        return export_table(
            request, {"excluded": lambda: exports.excluded_table(review.record, found)}
        )
    context = heading(programme, review) | _candidates(request, review, found)
    return page_or_fragment(request, "programmes/excluded/page.html", context)


@requires(Role.VIEWER)
@of_a_result
def rules(request: TenantRequest, programme: Programme, review: Review) -> HttpResponse:
    if wants_export(request):
        return export_table(
            request, {"industries": lambda: exports.industries_table(Summary(review))}
        )
    context = heading(programme, review)
    if not programme.is_frozen:
        context["stored_overrides"] = programme.overrides.select_related("company")
    return render(request, "programmes/rules.html", context)


@requires(Role.VIEWER)
@of_a_result
def changes(request: TenantRequest, programme: Programme, review: Review) -> HttpResponse:
    if not programme.is_frozen:
        return redirect("programme", request.organisation.slug, programme.pk)
    since = ChangesSinceFreeze(review, review_today(programme))
    if wants_export(request):
        table = exports.changes_table(review.record, since.changes(since.table))
        return export_table(request, {"changes": lambda: table})
    page, rows = _page_of(request, since.table)
    context = heading(programme, review) | {
        "since": since,
        "page": page,
        "changes": since.changes(rows),
    }
    return page_or_fragment(request, "programmes/changes/page.html", context)
