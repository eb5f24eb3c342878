from typing import Any

from django import template
from django.core.paginator import Page
from django.urls import reverse
from django.utils.formats import get_format
from django.utils.html import format_html, format_html_join, json_script
from django.utils.http import urlencode

from companies.common.tables.description import Table
from companies.common.tables.html import table_context
from companies.common.ui import formats
from companies.common.ui.charts import Chart
from companies.statements.periods import period_code

register = template.Library()
register.filter("number", formats.number)
register.filter("exact", formats.exact)
register.filter("signed", formats.signed)
register.filter("amount", formats.amount)
register.filter("percent", formats.percent)
register.filter("period", formats.period)
register.filter("period_code", period_code)
register.filter("money", formats.money)


@register.simple_tag(takes_context=True)
def org_url(context: template.RequestContext, name: str, *args: Any) -> str:
    """Return the URL of a page of the current organisation."""
    return reverse(name, args=[context["request"].organisation.slug, *args])


@register.simple_tag(takes_context=True)
def nav_link(context: template.RequestContext, name: str, title: str) -> str:
    """Render a link to a section, marked as current on any page under its URL."""
    request, address = context["request"], org_url(context, name)
    is_within = name != "portfolio" and request.path.startswith(address)
    return _link(address, title, is_within or request.resolver_match.url_name == name)


@register.simple_tag(takes_context=True)
def tab_link(
    context: template.RequestContext, name: str, title: str, *args: Any, **query: str
) -> str:
    """Render a link to a sibling page, keeping the choices in `query`."""
    address = org_url(context, name, *args) + (f"?{urlencode(query)}" if query else "")
    return _link(address, title, context["request"].resolver_match.url_name == name)


def _link(address: str, title: str, is_current: bool) -> str:
    link = '<a href="{}" aria-current="page">{}</a>' if is_current else '<a href="{}">{}</a>'
    return format_html(link, address, title)


@register.filter
def page_numbers(page: Page) -> list[int | str]:
    return list(page.paginator.get_elided_page_range(page.number, on_each_side=1, on_ends=1))


@register.inclusion_tag("ui/sort_header.html", takes_context=True)
def sort_header(
    context: template.RequestContext, column: str, title: str, css: str = "", first: str = ""
) -> dict[str, Any]:
    """Render a table header that sorts by its column. `first="-"` starts from the largest."""
    current = context["sort"]
    is_current = current.removeprefix("-") == column
    descending = current.startswith("-")
    return {
        "request": context["request"],
        "column": column,
        "title": title,
        "css": css,
        "order": ("descending" if descending else "ascending") if is_current else "",
        "next": (("" if descending else "-") if is_current else first) + column,
    }


@register.inclusion_tag("ui/export_links.html", takes_context=True)
def export_links(context: template.RequestContext, table: str | None = None) -> dict[str, Any]:
    """Render export links. Put them inside what HTMX swaps, so that they follow the filters."""
    return {"request": context["request"], "table": table}


@register.inclusion_tag("ui/table.html", takes_context=True)
def plain_table(
    context: template.RequestContext, table: Table, name: str, css: str = "dense"
) -> dict[str, Any]:
    """Render a described table, with the links that export it as `?table=name`."""
    request = context["request"]
    shown = table_context(table, request.organisation.slug)
    return shown | {"request": request, "name": name, "css": css}


@register.simple_tag
def chart(description: Chart, css: str = "") -> str:
    separators = get_format("DECIMAL_SEPARATOR") + get_format("THOUSAND_SEPARATOR")
    figure = {"data": description.data, "layout": description.layout | {"separators": separators}}
    return format_html(
        '<div class="chart {}" role="img" aria-label="{}" data-chart>{}</div>',
        css,
        description.summary,
        json_script(figure),
    )


@register.simple_tag(takes_context=True)
def hidden_query(context: template.RequestContext, *own: str) -> str:
    """Render the page's other filters as hidden inputs, for a form that has only `own`."""
    query = context["request"].GET.lists()
    kept = ((key, v) for key, values in query if key not in (*own, "page") for v in values if v)
    return format_html_join("", '<input type="hidden" name="{}" value="{}">', kept)
