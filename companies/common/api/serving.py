"""Serves the OpenAPI schema. The route is public, so each process caches each rendering."""

import threading
from functools import cache
from typing import Any

from django.conf import settings
from django.http import HttpResponse
from django.utils import translation
from drf_spectacular.generators import SchemaGenerator
from drf_spectacular.utils import extend_schema
from drf_spectacular.views import SpectacularAPIView
from rest_framework.renderers import BaseRenderer
from rest_framework.request import Request

_render_lock = threading.Lock()


class SchemaView(SpectacularAPIView):
    @extend_schema(exclude=True)
    def get(self, request: Request, *args: Any, **kwargs: Any) -> HttpResponse:
        renderer = request.accepted_renderer
        kind: type = type(renderer)
        with _render_lock:
            content = _rendered(_language(request), kind)
        charset = f"; charset={renderer.charset}" if renderer.charset else ""
        disposition = f'inline; filename="Lakmus API.{renderer.format}"'
        return HttpResponse(
            content, renderer.media_type + charset, headers={"Content-Disposition": disposition}
        )


def _language(request: Request) -> str:
    """Return an installed language for the request, so made-up ones cannot fill the cache."""
    try:
        return translation.get_supported_language_variant(request.GET.get("lang", ""))
    except LookupError:
        return translation.get_language() or settings.LANGUAGE_CODE


@cache
def _schema(language: str) -> dict[str, Any]:
    return SchemaGenerator().get_schema(public=True)


@cache
def _rendered(language: str, renderer: type[BaseRenderer]) -> bytes | str:
    with translation.override(language):
        return renderer().render(_schema(language), renderer_context={})
