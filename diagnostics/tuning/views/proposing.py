"""Functions shared by the pages that lead to a proposal."""

from collections.abc import Callable
from typing import Any

from django.contrib import messages
from django.http import HttpResponse, QueryDict
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _

from companies.organisations.access import TenantRequest
from diagnostics.methodology.current import page_methodology
from diagnostics.methods.methodology import Methodology
from diagnostics.methods.mistakes import MistakeError
from diagnostics.methods.settings.documents import MAX_BYTES
from diagnostics.sections.rules_form import SectionForm
from diagnostics.tuning.proposals import propose


def posted(request: TenantRequest) -> QueryDict | None:
    return request.POST if request.method == "POST" else None


def uploaded_document(request: TenantRequest) -> bytes:
    file = request.FILES.get("file")
    return file.read(MAX_BYTES + 1) if file else b""


def form_page(
    request: TenantRequest, form: SectionForm, template: str, **context: Any
) -> HttpResponse:
    """Show the form, or once it is filled in, go on to the effect of its change."""
    if form.is_valid():
        try:
            proposal = propose(form.changed(), form.methodology, request.user.email)
            return redirect("proposal", request.organisation.slug, proposal.pk)
        except MistakeError as mistake:
            form.add_error(None, mistake.message(_))
    return render(request, f"tuning/{template}.html", {"form": form, **context})


def propose_or_return(
    request: TenantRequest,
    change: Callable[[], Methodology],
    back: str,
    restores: int | None = None,
) -> HttpResponse:
    """Propose a one-button change and go to its page, or on a mistake return to `back`."""
    try:
        proposal = propose(change(), page_methodology(), request.user.email, restores)
    except MistakeError as mistake:
        messages.error(request, mistake.message(_))
        return redirect(back, request.organisation.slug)
    return redirect("proposal", request.organisation.slug, proposal.pk)
