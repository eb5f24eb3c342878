"""The pages that freeze a programme, verify it and download its record."""

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from companies.common.ui.rendering import download
from companies.organisations.access import TenantRequest, requires
from companies.organisations.models import Role
from diagnostics.methods.programmes.record import verify
from diagnostics.methods.programmes.review import Review
from diagnostics.programmes import freezing
from diagnostics.programmes.models import Programme, frozen_programmes
from diagnostics.programmes.results import record_content, stored_content
from diagnostics.programmes.views.editing import refusals_shown
from diagnostics.programmes.views.result import heading, of_a_result


@requires(Role.ANALYST)
@of_a_result
def freeze(request: TenantRequest, programme: Programme, review: Review) -> HttpResponse:
    if request.method == "POST":
        with refusals_shown(request):
            programme = freezing.freeze(
                programme, request.user.email, request.POST.get("digest", "")
            )
            messages.success(request, _("The programme is frozen."))
    if programme.is_frozen:
        return redirect("programme", request.organisation.slug, programme.pk)
    return render(request, "programmes/freeze.html", heading(programme, review))


@requires(Role.VIEWER)
@require_POST
def check(request: TenantRequest, pk: int) -> HttpResponse:
    programme = get_object_or_404(frozen_programmes(), pk=pk)
    found = verify(stored_content(programme), programme.digest)
    if found.is_reproduced:
        good = _(
            "Verified: the record matches its digest, and its inputs give the same result again."
        )
        messages.success(request, good)
    elif found.is_intact:
        bad = _("The stored inputs now give another result. Companies that differ: %s.")
        messages.error(request, bad % len(found.differing))
    else:
        messages.error(request, _("The stored record does not match its digest."))
    return redirect("programme", request.organisation.slug, pk)


@requires(Role.VIEWER)
@of_a_result
def record(request: TenantRequest, programme: Programme, review: Review) -> HttpResponse:
    return download(record_content(programme), f"programme-{programme.pk}.json", "application/json")
