"""The pages that list, add, edit, copy and delete programmes."""

from collections.abc import Iterator
from contextlib import contextmanager

from django.contrib import messages
from django.core.exceptions import ValidationError
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from companies.common.api.errors import ConflictError
from companies.common.tables.downloads import export_table, wants_export
from companies.common.ui.paging import paginate
from companies.common.ui.rendering import page_or_fragment
from companies.organisations.access import TenantRequest, requires
from companies.organisations.models import Role
from diagnostics.methods.programmes.presets import TEMPLATES
from diagnostics.methods.programmes.terms import Terms
from diagnostics.programmes.drafting import copy_programme, delete_draft
from diagnostics.programmes.exports import programmes_table
from diagnostics.programmes.forms.terms import TermsForm
from diagnostics.programmes.models import Entry, Programme, programmes
from diagnostics.ratings.periods import rated_periods, usual_period


@contextmanager
def refusals_shown(request: TenantRequest) -> Iterator[None]:
    try:
        yield
    except ValidationError as error:
        messages.error(request, " ".join(error.messages))


@requires(Role.VIEWER, confined_too=True)
def listing(request: TenantRequest) -> HttpResponse:
    if request.membership.is_confined:
        entries = Entry.objects.select_related("programme", "company").order_by("-programme", "pk")
        page = paginate(request, entries.defer("programme__applications"))
        return page_or_fragment(request, "programmes/own/page.html", {"page": page})
    if wants_export(request):
        return export_table(request, {"programmes": lambda: programmes_table(programmes())})
    context = {
        "page": paginate(request, programmes()),
        "templates": TEMPLATES,
        "has_data": bool(rated_periods()),
    }
    return page_or_fragment(request, "programmes/list/page.html", context)


@requires(Role.ANALYST)
def add(request: TenantRequest) -> HttpResponse:
    if not (period := usual_period(rated_periods())):
        return redirect("programmes", request.organisation.slug)
    terms = Terms("", period, ())
    if template := TEMPLATES.get(request.GET.get("template", "")):
        terms = Terms(_(template.title), period, **template.rules)
    return _edit(request, Programme(author=request.user.email), terms)


@requires(Role.ANALYST)
def edit(request: TenantRequest, pk: int) -> HttpResponse:
    programme = get_object_or_404(programmes(), pk=pk)
    if programme.is_frozen and request.method != "POST":
        return redirect("programme-rules", request.organisation.slug, pk)
    return _edit(request, programme, programme.terms)


def _edit(request: TenantRequest, programme: Programme, terms: Terms) -> HttpResponse:
    sent = (request.POST, request.FILES) if request.method == "POST" else ()
    form = TermsForm(programme, terms, *sent)
    if form.is_valid():
        try:
            return redirect("programme", request.organisation.slug, form.save().pk)
        except ConflictError as error:
            form.add_error(None, error)
    return render(request, "programmes/form.html", {"form": form, "programme": programme})


@requires(Role.ANALYST)
@require_POST
def copy(request: TenantRequest, pk: int) -> HttpResponse:
    draft = copy_programme(get_object_or_404(programmes(), pk=pk), request.user.email)
    return redirect("programme-edit", request.organisation.slug, draft.pk)


@requires(Role.ANALYST)
@require_POST
def delete(request: TenantRequest, pk: int) -> HttpResponse:
    with refusals_shown(request):
        delete_draft(get_object_or_404(programmes(), pk=pk))
        messages.success(request, _("The draft is deleted."))
    return redirect("programmes", request.organisation.slug)
