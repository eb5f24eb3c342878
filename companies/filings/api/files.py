from typing import Any

from django.http import FileResponse, HttpResponse
from django.utils.translation import gettext_lazy as _
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import extend_schema
from rest_framework.request import Request

from companies.common.api.files import IgnoreAcceptHeader
from companies.common.tables.frame_files import XLSX_TYPE
from companies.filings.downloads import ANY_TYPE, as_download, template_download
from companies.filings.models import KeptFile
from companies.organisations.api import TenantApiView
from companies.organisations.models import Role


class FileView(TenantApiView):
    model = KeptFile
    least_to_read = Role.ANALYST
    confined_too = ("GET",)
    content_negotiation_class = IgnoreAcceptHeader


class OriginalFile(FileView):
    @extend_schema(
        summary=_("Download a file as it was sent"),
        responses={(200, ANY_TYPE): OpenApiTypes.BINARY},
    )
    def get(self, request: Request, **route: Any) -> FileResponse:
        return as_download(self.get_object())


class Template(FileView):
    @extend_schema(
        summary=_("Download a workbook to fill in"),
        responses={(200, XLSX_TYPE): OpenApiTypes.BINARY},
    )
    def get(self, request: Request, slug: str) -> HttpResponse:
        return template_download()
