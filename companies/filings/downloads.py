from django.http import FileResponse, HttpResponse

from companies.common.tables.frame_files import XLSX_TYPE
from companies.common.ui.rendering import download
from companies.filings.importing.template import template_workbook
from companies.filings.models import KeptFile

ANY_TYPE = "application/octet-stream"


def as_download(kept: KeptFile) -> FileResponse:
    content = kept.content.open("rb")
    return FileResponse(content, as_attachment=True, filename=kept.name, content_type=ANY_TYPE)


def template_download() -> HttpResponse:
    return download(template_workbook(), "lakmus-template.xlsx", XLSX_TYPE)
