from collections.abc import Iterable

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from companies.common.tables.downloads import export_table, wants_export
from companies.common.ui.paging import paginate
from companies.common.ui.rendering import page_or_fragment
from companies.filings.models import Company
from companies.organisations.access import TenantRequest, requires
from companies.organisations.models import Role
from diagnostics.methodology.current import page_methodology
from diagnostics.methodology.models import MethodologyVersion
from diagnostics.methods.impact import WATCHED_OUTCOMES
from diagnostics.methods.mistakes import MistakeError
from diagnostics.methods.settings.documents import load_methodology
from diagnostics.tuning import proposals
from diagnostics.tuning.description import Change, changes
from diagnostics.tuning.exports.versions import affected_table, history_table
from diagnostics.tuning.history import all_versions, changes_in, find_version, version_download
from diagnostics.tuning.models import Proposal
from diagnostics.tuning.views.proposing import propose_or_return, uploaded_document


def _with_changes(
    versions: Iterable[MethodologyVersion],
) -> list[tuple[MethodologyVersion, list[Change]]]:
    return [(version, changes_in(version)) for version in versions]


@requires(Role.ANALYST)
def history(request: TenantRequest) -> HttpResponse:
    versions = all_versions()
    if wants_export(request):
        return export_table(request, {"history": lambda: history_table(_with_changes(versions))})
    page = paginate(request, versions, 15)
    context = {"page": page, "rows": _with_changes(page), "methodology": page_methodology()}
    return page_or_fragment(request, "tuning/history/page.html", context)


@requires(Role.ANALYST)
def export_version(request: TenantRequest, number: int) -> HttpResponse:
    return version_download(number)


@requires(Role.ANALYST)
@require_POST
def import_version(request: TenantRequest) -> HttpResponse:
    content = uploaded_document(request)
    return propose_or_return(request, lambda: load_methodology(content), "methodology-history")


@requires(Role.ANALYST)
@require_POST
def roll_back(request: TenantRequest, number: int) -> HttpResponse:
    return propose_or_return(request, lambda: find_version(number), "methodology-history", number)


@requires(Role.ANALYST)
def proposal(request: TenantRequest, pk: int) -> HttpResponse:
    proposed = get_object_or_404(Proposal, pk=pk)
    if request.method == "POST":
        return _decide(request, proposed)
    moved = proposed.impact.examples if proposed.impact else []
    companies = Company.objects.filter(identifier__in=[each.company for each in moved])
    by_identifier = {company.identifier: company for company in companies}
    examples = [(by_identifier[m.company], m) for m in moved if m.company in by_identifier]
    counts = proposed.impact.changed if proposed.impact else {}
    tiled = (outcome for outcome in WATCHED_OUTCOMES if outcome.title)
    is_outdated = proposed.base != page_methodology().version
    if wants_export(request) and examples and not is_outdated:
        return export_table(request, {"affected": lambda: affected_table(examples)})
    context = {
        "proposal": proposed,
        "is_outdated": is_outdated,
        "changes": changes(find_version(proposed.base), proposed.methodology),
        "examples": examples,
        "changed": [(_(w.title), counts[w.name]) for w in tiled if w.name in counts],
    }
    return render(request, "tuning/proposal.html", context)


def _decide(request: TenantRequest, proposed: Proposal) -> HttpResponse:
    slug = request.organisation.slug
    if "discard" in request.POST:
        proposed.delete()
        messages.success(request, _("The proposal is discarded."))
        return redirect("methodology", slug)
    note = request.POST.get("note", "")
    try:
        version = proposals.apply(proposed, request.user.email, note)
    except MistakeError as mistake:
        messages.error(request, mistake.message(_))
        return redirect("proposal", slug, proposed.pk)
    messages.success(request, _("Version %(number)s is in force.") % {"number": version.number})
    return redirect("methodology-history", slug)
