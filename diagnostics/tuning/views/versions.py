from collections.abc import Iterable

from django.contrib import messages
from django.http import Http404, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from companies.filings.models import Company
from companies.organisations.access import TenantRequest, requires
from companies.organisations.models import Role
from config.ui.exporting.downloads import export_table, wants_export
from config.ui.paging import paginate
from config.ui.rendering import download, page_or_fragment
from diagnostics.methodology.current import methodology_behind, page_methodology
from diagnostics.methodology.models import MethodologyVersion
from diagnostics.methods.documents import dump, load_methodology
from diagnostics.methods.methodology import Methodology
from diagnostics.methods.mistakes import MistakeError
from diagnostics.tuning import proposals
from diagnostics.tuning.description import Change, changes
from diagnostics.tuning.exports.versions import affected_table, history_table
from diagnostics.tuning.models import Proposal
from diagnostics.tuning.views.proposing import propose_or_return, uploaded_document


def _version(number: int) -> Methodology:
    if not 1 <= number <= page_methodology().version:
        raise Http404
    return methodology_behind(number)


def _with_changes(
    versions: Iterable[MethodologyVersion],
) -> list[tuple[MethodologyVersion, list[Change]]]:
    return [
        (v, changes(_version(v.number - 1), v.methodology) if v.number > 1 else [])
        for v in versions
    ]


@requires(Role.ANALYST)
def history(request: TenantRequest) -> HttpResponse:
    default = MethodologyVersion(number=1, created_at=request.organisation.created_at)
    versions = MethodologyVersion.objects.all() or [default]
    if wants_export(request):
        return export_table(request, {"history": lambda: history_table(_with_changes(versions))})
    page = paginate(request, versions, 15)
    context = {"page": page, "rows": _with_changes(page), "methodology": page_methodology()}
    return page_or_fragment(request, "tuning/history/page.html", context)


@requires(Role.ANALYST)
def export_version(request: TenantRequest, number: int) -> HttpResponse:
    name = f"{request.organisation.slug}-methodology-{number}.json"
    return download(dump(_version(number)), name, "application/json")


@requires(Role.ANALYST)
@require_POST
def import_version(request: TenantRequest) -> HttpResponse:
    content = uploaded_document(request)
    return propose_or_return(request, lambda: load_methodology(content), "methodology-history")


@requires(Role.ANALYST)
@require_POST
def roll_back(request: TenantRequest, number: int) -> HttpResponse:
    return propose_or_return(request, lambda: _version(number), "methodology-history", number)


@requires(Role.ANALYST)
def proposal(request: TenantRequest, pk: int) -> HttpResponse:
    proposed = get_object_or_404(Proposal, pk=pk)
    if request.method == "POST":
        return _decide(request, proposed)
    moved = proposed.impact.examples if proposed.impact else []
    companies = Company.objects.filter(identifier__in=[each.company for each in moved])
    by_identifier = {company.identifier: company for company in companies}
    examples = [(by_identifier[m.company], m) for m in moved if m.company in by_identifier]
    is_outdated = proposed.base != page_methodology().version
    if wants_export(request) and examples and not is_outdated:
        return export_table(request, {"affected": lambda: affected_table(examples)})
    context = {
        "proposal": proposed,
        "is_outdated": is_outdated,
        "changes": changes(_version(proposed.base), proposed.methodology),
        "examples": examples,
    }
    return render(request, "tuning/proposal.html", context)


def _decide(request: TenantRequest, proposed: Proposal) -> HttpResponse:
    slug = request.organisation.slug
    if "discard" in request.POST:
        proposed.delete()
        messages.success(request, _("The proposal is discarded."))
        return redirect("methodology", slug)
    note = " ".join(request.POST.get("note", "").replace("\0", "").split())[:300]
    try:
        version = proposals.apply(proposed, request.user.email, note)
    except MistakeError as mistake:
        messages.error(request, mistake.message(_))
        return redirect("proposal", slug, proposed.pk)
    messages.success(request, _("Version %(number)s is in force.") % {"number": version.number})
    return redirect("methodology-history", slug)
