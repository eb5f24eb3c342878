"""The preview page, which shows how an upload was understood before anything is stored."""

from typing import Any

from django.contrib import messages
from django.http import HttpResponse, QueryDict
from django.shortcuts import get_object_or_404, redirect
from django.utils.translation import gettext as _

from companies.common.ui.rendering import page_or_fragment
from companies.filings.forms import UNITS, PreviewForm
from companies.filings.importing import uploads
from companies.filings.importing.jobs import PREVIEWED_LINES
from companies.filings.indicators import importable_indicators
from companies.filings.listing import imports_with_progress
from companies.filings.models import Import
from companies.filings.wording import column_choices, line_title
from companies.organisations.access import TenantRequest, requires
from companies.organisations.models import Role
from companies.readers.options import IGNORE
from companies.readers.reading import KINDS
from companies.statements.notices import Level

NOTES_SHOWN = 8


@requires(Role.ANALYST, confined_too=True)
def preview(request: TenantRequest, pk: int) -> HttpResponse:
    upload, slug = get_object_or_404(imports_with_progress(), pk=pk), request.organisation.slug
    if upload.accepted_at:
        return redirect("import", slug, pk)
    if "discard" in request.POST:
        uploads.discard(upload)
        return redirect("imports", slug)

    choices = column_choices(importable_indicators())
    titles = {key: title for _group, members in choices for key, title in members}
    initial = upload.options | {"monitored": upload.monitored}
    form = PreviewForm(request.POST if request.method == "POST" else None, initial=initial)
    if form.is_valid():
        options = form.options() | {"mappings": _mappings(upload, request.POST, titles)}
        if not uploads.decide(
            upload, form.cleaned_data["monitored"], options, "confirm" in request.POST
        ):
            messages.info(
                request, _("The settings changed, so look at the new preview before importing.")
            )
        return redirect("import-preview", slug, pk)
    context = {
        "upload": upload,
        "cause": upload.notes.first() if upload.refused else None,
        "remarks": upload.notes.filter(level=Level.INFO),
        "notes": upload.notes.exclude(level=Level.INFO).order_by("level", "pk")[:NOTES_SHOWN],
        "form": form,
        "question": form[upload.needed_option] if upload.needed_option in form.fields else None,
        "sources": [_described(source, titles) for source in _sources(upload)],
        "choices": choices,
        "line_titles": [line_title(code, {}) for code in PREVIEWED_LINES],
    }
    return page_or_fragment(request, "filings/preview/page.html", context)


def _sources(upload: Import) -> list[dict[str, Any]]:
    sources: list[dict[str, Any]] = (upload.preview or {}).get("sources", [])
    return sources


def _field_name(source: dict[str, Any], index: int) -> str:
    return f"column-{source['shape']}-{index}"


def _described(source: dict[str, Any], titles: dict[str, str]) -> dict[str, Any]:
    headings = [
        heading | {"name": _field_name(source, index), "title": titles.get(heading["key"], "")}
        for index, heading in enumerate(source["headings"])
    ]
    units = ", ".join(str(title) for unit, title in UNITS if unit in source["units"])
    alike = _("%(count)s of this kind") % source if source["count"] > 1 else ""
    return {
        "title": _(KINDS[source["kind"]]),
        "facts": list(filter(None, (source["file"], source["sheet"], alike, units))),
        "used": [heading for heading in headings if heading["key"]],
        "unused": [heading for heading in headings if not heading["key"]],
    }


def _mappings(
    upload: Import, posted: QueryDict, titles: dict[str, str]
) -> dict[str, dict[str, str]]:
    """Return the upload's column corrections so far, plus those that the form adds."""
    mappings = {
        shape: dict(mapping) for shape, mapping in upload.options.get("mappings", {}).items()
    }
    for source in _sources(upload):
        for index, heading in enumerate(source["headings"]):
            chosen = posted.get(_field_name(source, index), heading["key"])
            if chosen != heading["key"] and (chosen in titles or not chosen):
                mappings.setdefault(source["shape"], {})[heading["stem"]] = chosen or IGNORE
    return mappings
