from typing import Any

from django.contrib import messages
from django.http import FileResponse, HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from companies.common.tables.downloads import export_table, wants_export
from companies.common.ui.paging import paginate
from companies.common.ui.rendering import page_or_fragment
from companies.filings.downloads import as_download, template_download
from companies.filings.exports.imports import imports_table, notes_table, tab_table
from companies.filings.forms import UploadForm
from companies.filings.importing import undoing, uploads
from companies.filings.listing import imports_with_progress
from companies.filings.models import Import, KeptFile
from companies.organisations.access import TenantRequest, requires
from companies.organisations.models import Role
from companies.statements.notices import Level


@requires(Role.ANALYST, confined_too=True)
def imports(request: TenantRequest) -> HttpResponse:
    form = UploadForm(request.POST, request.FILES) if request.method == "POST" else UploadForm()
    if form.is_valid():
        files = uploads.keep(form.cleaned_data["file"])
        upload = uploads.accept_upload(files, sender=request.user.email, preview=True)
        return redirect("import-preview", request.organisation.slug, upload.pk)
    if wants_export(request):
        return export_table(request, {"imports": lambda: imports_table(imports_with_progress())})
    context = {"form": form, "page": paginate(request, imports_with_progress(), 20)}
    return page_or_fragment(request, "filings/imports/page.html", context)


@requires(Role.ANALYST, confined_too=True)
def template(request: TenantRequest) -> HttpResponse:
    return template_download()


@requires(Role.VIEWER, confined_too=True)
def import_report(request: TenantRequest, pk: int) -> HttpResponse:
    upload = get_object_or_404(imports_with_progress(), pk=pk)
    if upload.accepted_at is None:
        return redirect("import-preview", request.organisation.slug, pk)
    filings = upload.filings.filter(is_rated=True).select_related("company", "period")
    lists: dict[str, tuple[str, int, Any]] = {
        "skipped": (_("Skipped"), upload.skipped, upload.notes.filter(level=Level.SKIPPED)),
        "warnings": (_("Warnings"), upload.warned, upload.notes.filter(level=Level.WARNING)),
        "stored": (_("Stored"), filings.count(), filings.order_by("file", "sheet", "row", "pk")),
    }
    tabs = {key: (title, count) for key, (title, count, _rows) in lists.items() if count}
    shown = request.GET.get("show", "")
    shown = shown if shown in tabs else next(iter(tabs), "stored")
    if wants_export(request):
        title, _count, rows = lists[shown]
        return export_table(request, {shown: lambda: tab_table(upload, title, rows)})
    context = {
        "upload": upload,
        "cause": upload.notes.first() if upload.refused else None,
        "remarks": upload.notes.filter(level=Level.INFO),
        "tabs": {} if upload.refused else tabs,
        "shown": shown,
        "page": paginate(request, lists[shown][2], 25),
    }
    return page_or_fragment(request, "filings/import/page.html", context)


@requires(Role.VIEWER, confined_too=True)
def import_notes(request: TenantRequest, pk: int) -> HttpResponse:
    """Export every skipped row and warning, to work through in a spreadsheet."""
    upload = get_object_or_404(Import, pk=pk)
    notes = upload.notes.order_by("level", "pk")
    return export_table(request, {"notes": lambda: notes_table(upload, notes, _("Import report"))})


@requires(Role.ANALYST, confined_too=True)
@require_POST
def import_again(request: TenantRequest, pk: int) -> HttpResponse:
    earlier = get_object_or_404(Import, pk=pk, file_count__gt=0)
    upload = uploads.preview_again(earlier, request.user.email)
    return redirect("import-preview", request.organisation.slug, upload.pk)


@requires(Role.ANALYST, confined_too=True)
@require_POST
def undo_import(request: TenantRequest, pk: int) -> HttpResponse:
    try:
        undoing.undo(get_object_or_404(Import, pk=pk), request.user.email)
    except undoing.CannotUndoError as error:
        messages.error(request, str(error))
    return redirect("import", request.organisation.slug, pk)


@requires(Role.ANALYST, confined_too=True)
def import_file(request: TenantRequest, pk: int) -> FileResponse:
    return as_download(get_object_or_404(KeptFile, pk=pk))
