from collections.abc import Mapping
from typing import Any

from django.conf import settings
from django.http import HttpRequest, HttpResponse, HttpResponseRedirect
from django.shortcuts import redirect, render
from django.utils.cache import patch_vary_headers
from django.utils.http import content_disposition_header, url_has_allowed_host_and_scheme

_FRAGMENT_TARGETS = ("results", "dialog-body")


def wants_fragment(request: HttpRequest) -> bool:
    return request.headers.get("HX-Target") in _FRAGMENT_TARGETS


def page_or_fragment(
    request: HttpRequest, template: str, context: Mapping[str, Any]
) -> HttpResponse:
    """Render the page, or for HTMX only the part that changes: `_results.html` in its folder."""
    if wants_fragment(request):
        template = f"{template.rpartition('/')[0]}/_results.html"
    response = render(request, template, context)
    patch_vary_headers(response, ["HX-Target"])
    return response


def absolute_url(request: HttpRequest, path: str) -> str:
    """Return a URL to share, by `LAKMUS_URL` if set: behind a proxy the request may be wrong."""
    return settings.LAKMUS_URL + path if settings.LAKMUS_URL else request.build_absolute_uri(path)


def download(content: bytes, name: str, content_type: str) -> HttpResponse:
    disposition = content_disposition_header(as_attachment=True, filename=name)
    return HttpResponse(content, content_type, headers={"Content-Disposition": disposition})


def back(request: HttpRequest, fallback: str) -> HttpResponse:
    """Redirect to the referring page, with its filters, or else to the tenant's `fallback` page."""
    origin = request.headers.get("Referer", "")
    if url_has_allowed_host_and_scheme(origin, {request.get_host()}):
        return HttpResponseRedirect(origin)
    return redirect(fallback, request.organisation.slug)  # type: ignore[attr-defined]
