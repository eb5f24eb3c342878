"""Exports a table at its page's own URL, so the page's roles, reach and filters apply."""

from collections.abc import Callable

from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.utils.text import slugify
from django.utils.translation import gettext as _

from companies.common.tables import frame_files
from companies.common.tables.description import Tables
from companies.common.tables.spreadsheets import TooLongError, as_csv, as_xlsx
from companies.common.ui.rendering import download

_FORMATS = {"xlsx": (as_xlsx, frame_files.XLSX_TYPE), "csv": (as_csv, "text/csv; charset=utf-8")}
_LONGEST_NAME = 100


def wants_export(request: HttpRequest) -> bool:
    return request.method in ("GET", "HEAD") and "export" in request.GET


def export_table(request: HttpRequest, tables: Tables) -> HttpResponse:
    """Return the file that `?export=xlsx|csv&table=name` asks for. Every export comes here."""
    extension = request.GET.get("export", "xlsx")
    if extension not in _FORMATS:
        return _refusal(request, 400, _("A table can be exported as xlsx or csv."))
    make = tables.get(request.GET.get("table") or next(iter(tables), ""))
    table = make() if make else None
    if table is None:
        return _no_table(request)
    write, content_type = _FORMATS[extension]
    try:
        content = write(table)
    except TooLongError:
        reason = _("The table has more rows than Excel can hold. Filter it, or export it as CSV.")
        return _refusal(request, 400, reason)
    words = (slugify(str(part), allow_unicode=True) for part in (table.title, *table.about))
    name = "-".join(filter(None, words))[:_LONGEST_NAME]
    return download(content, f"{name}.{extension}", content_type)


def refuse_missing_tables(get_response: Callable[[HttpRequest], HttpResponse]) -> Callable:
    """Return middleware that answers 404 to an export from a page with no table.

    Otherwise the page itself, as before the first import, would pass for the file.
    """

    def respond(request: HttpRequest) -> HttpResponse:
        response = get_response(request)
        is_page = response.status_code == 200 and "text/html" in response.get("Content-Type", "")
        return _no_table(request) if is_page and wants_export(request) else response

    return respond


def _no_table(request: HttpRequest) -> HttpResponse:
    return _refusal(request, 404, _("This page has no such table."))


def _refusal(request: HttpRequest, status: int, reason: str) -> HttpResponse:
    return render(request, "ui/export_refused.html", {"reason": reason}, status=status)
