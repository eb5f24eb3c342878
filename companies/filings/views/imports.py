from django.core.files import File
from django.http import FileResponse, HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from companies.filings.forms import ReadOptionsForm, UploadForm
from companies.filings.listing import imports_with_progress
from companies.filings.models import Import
from companies.filings.uploads import accept_upload
from companies.organisations.access import TenantRequest, requires
from companies.organisations.models import Role
from companies.statements.notices import Level
from config.ui.paging import paginate
from config.ui.rendering import page_or_fragment


@requires(Role.ANALYST)
def imports(request: TenantRequest) -> HttpResponse:
    form = UploadForm(request.POST, request.FILES) if request.method == "POST" else UploadForm()
    if form.is_valid():
        return _accept(request, **form.cleaned_data)
    context = {"form": form, "page": paginate(request, imports_with_progress(), 20)}
    return page_or_fragment(request, "filings/imports/page.html", context)


@requires(Role.VIEWER)
def import_report(request: TenantRequest, pk: int) -> HttpResponse:
    upload = get_object_or_404(imports_with_progress(), pk=pk)
    return _report(request, upload, ReadOptionsForm(initial=upload.options))


@requires(Role.ANALYST)
@require_POST
def import_again(request: TenantRequest, pk: int) -> HttpResponse:
    """Read a kept file once more, as the user now describes it."""
    upload = get_object_or_404(imports_with_progress(), pk=pk)
    form = ReadOptionsForm(request.POST)
    if not form.is_valid():
        return _report(request, upload, form)
    with upload.file.open("rb") as kept:
        file = File(kept, upload.file_name)
        return _accept(request, file=file, monitored=upload.monitored, **form.cleaned_data)


@requires(Role.ANALYST)
def import_file(request: TenantRequest, pk: int) -> FileResponse:
    upload = get_object_or_404(Import, pk=pk)
    return FileResponse(
        upload.file.open("rb"),
        as_attachment=True,
        filename=upload.file_name,
        content_type="application/octet-stream",
    )


def _accept(request: TenantRequest, *, file: File, monitored: bool, **options: str) -> HttpResponse:
    user = request.user
    upload = accept_upload(file, monitored=monitored, sender=user.email, user_id=user.pk, **options)
    return redirect("import", request.organisation.slug, upload.pk)


def _report(request: TenantRequest, upload: Import, form: ReadOptionsForm) -> HttpResponse:
    filings = upload.filings.select_related("company", "period").order_by("pk")
    lists = {
        "skipped": (_("Skipped"), upload.skipped, upload.notes.filter(level=Level.SKIPPED)),
        "warnings": (_("Warnings"), upload.warned, upload.notes.filter(level=Level.WARNING)),
        "changed": (_("Changed"), upload.changed, filings.filter(revision__gt=1)),
        "added": (_("Added"), upload.added, filings.filter(revision=1)),
    }
    tabs = {key: (title, count) for key, (title, count, _rows) in lists.items() if count}
    shown = request.GET.get("show", "")
    shown = shown if shown in tabs else next(iter(tabs), "added")
    context = {
        "upload": upload,
        "form": form,
        "cause": upload.notes.first() if upload.refused else None,
        "remarks": upload.notes.filter(level=Level.INFO),
        "tabs": tabs,
        "shown": shown,
        "page": paginate(request, lists[shown][2], 25),
    }
    return page_or_fragment(request, "filings/import/page.html", context)
