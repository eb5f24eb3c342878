"""Pages for one period of a company: its revisions, what each changed, and the edit form."""

from dataclasses import dataclass
from math import isclose, isfinite, isnan
from typing import Any

import numpy as np
from django.contrib import messages
from django.http import Http404, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _

from companies.common.tables.downloads import export_table, wants_export
from companies.common.ui import formats
from companies.filings.exports.filings import revision_tables
from companies.filings.importing.manual_entry import FilingForm, filing_in_force
from companies.filings.indicators import importable_indicators
from companies.filings.models import Company, Filing
from companies.filings.revisions import amounts_by_id, doubts_about
from companies.filings.wording import line_title
from companies.organisations.access import TenantRequest, requires
from companies.organisations.models import Role
from companies.statements.lines import LINES


@dataclass(frozen=True)
class Difference:
    number: str
    title: str
    before: str
    after: str
    change: str
    old: float
    new: float


@requires(Role.VIEWER, confined_too=True)
def filing(request: TenantRequest, pk: int, period: str) -> HttpResponse:
    company = get_object_or_404(Company, pk=pk)
    stored = company.filings.filter(period__code=period)
    revisions = list(stored.select_related("source").order_by("comparative_of", "revision"))
    if not revisions:
        raise Http404
    in_force = filing_in_force(company, period)
    by_id = amounts_by_id(stored)
    compared = [(each, _previous_revision(each, revisions, in_force)) for each in revisions]
    context: dict[str, Any] = {
        "company": company,
        "period": period,
        "in_force": in_force,
        "doubts": doubts_about(company, period),
        "revisions": [
            (each, before, _differences(by_id[before.pk], by_id[each.pk]) if before else [])
            for each, before in sorted(
                compared, key=lambda p: (p[0].comparative_of, -p[0].revision)
            )
        ],
    }
    if wants_export(request):
        return export_table(request, revision_tables(company, period, context["revisions"]))
    return render(request, "filings/filing.html", context)


def _previous_revision(
    filing: Filing, revisions: list[Filing], in_force: Filing | None
) -> Filing | None:
    """Return the revision that a filing replaced, or for a comparative the filing in force."""
    if filing.comparative_of:
        return in_force if in_force and in_force != filing else None
    made = filing.source.stored_at
    earlier = (
        r for r in reversed(revisions) if not r.comparative_of and r.revision < filing.revision
    )
    return next(
        (r for r in earlier if not (made and r.source.undone_at and r.source.undone_at < made)),
        None,
    )


def _differences(before: dict, after: dict) -> list[Difference]:
    indicators = importable_indicators()

    def spelled(value: float) -> str:
        if isfinite(value):
            return formats.exact(value)
        return _("unknown") if isnan(value) else _("off the scale")

    found = []
    for key in [*(code for code in LINES if code in after), *(k for k in after if k not in LINES)]:
        old, new = before[key], after[key]
        if not isclose(np.nan_to_num(old), np.nan_to_num(new), rel_tol=1e-13):
            change = formats.signed(formats.exact(new - old)) if isfinite(new - old) else ""
            number = LINES[key].number if key in LINES else ""
            found.append(
                Difference(
                    number,
                    line_title(key, indicators),
                    spelled(old),
                    spelled(new),
                    change,
                    old,
                    new,
                )
            )
    return found


@requires(Role.ANALYST, confined_too=True)
def edit_filing(request: TenantRequest, pk: int, period: str | None = None) -> HttpResponse:
    company = get_object_or_404(Company, pk=pk)
    base = filing_in_force(company, period) if period else None
    if period and base is None:
        raise Http404
    form = FilingForm(company, base, request.POST if request.method == "POST" else None)
    changed = form.save(request.user.email) if form.is_valid() else None
    if changed is None:
        return render(
            request,
            "filings/filing_form.html",
            {"company": company, "form": form, "period": period},
        )
    messages.success(request, _("The filing is saved.") if changed else _("Nothing was changed."))
    return redirect("filing", request.organisation.slug, pk, form.period)
