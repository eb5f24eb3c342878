"""Renders a table for a page. Every text is escaped."""

from typing import Any

from django.urls import reverse
from django.utils.html import conditional_escape, format_html, format_html_join
from django.utils.http import urlencode

from companies.common.tables.description import Table
from companies.common.tables.showing import ShownColumn, shown_columns
from companies.common.ui.inline import Badge, Bar, Cell, Code, Link, Muted, Remark, Strong, Swatch

_IN_DIALOG = (
    '<a class="figure{}" href="{}" hx-boost="true" hx-target="#dialog-body" '
    'hx-swap="innerHTML show:none" hx-push-url="false">{}</a>'
)


def table_context(table: Table, slug: str) -> dict[str, Any]:
    """Return what `ui/table.html` shows, with links into the organisation `slug`."""
    columns = shown_columns(table)
    rows = [
        {
            "cells": [(_classes(each), _html(each.cell(row), slug)) for each in columns],
            "is_total": table.is_total and table.is_total(row),
            "is_current": table.is_current and table.is_current(row),
        }
        for row in table.rows
    ]
    return {"headers": [(_classes(each), each.header) for each in columns], "rows": rows}


def _classes(column: ShownColumn) -> str:
    return " ".join(["num"] * column.is_right + ["wide-only"] * column.is_minor)


def _html(cell: Cell, slug: str) -> str:
    match cell:
        case tuple():
            return format_html_join("", "{}", ([_html(part, slug)] for part in cell))
        case Link():
            return _link(cell, slug)
        case Bar():
            return _bar(cell)
        case Swatch(text, tone, hint):
            return format_html('<span class="level {}" title="{}">{}</span>', tone, hint, text)
        case Strong("") | Muted("") | Remark("") | Badge(""):
            return ""
        case Strong(text):
            return format_html("<b>{}</b>", text)
        case Muted(text):
            return format_html('<span class="muted">{}</span>', text)
        case Remark(text):
            return format_html('<small class="wraps">{}</small>', text)
        case Code(text):
            return format_html("<code>{}</code>", text)
        case Badge(text, tone):
            return format_html('<span class="badge {}">{}</span>', tone, text)
    return conditional_escape(cell)


def _link(link: Link, slug: str) -> str:
    address = reverse(link.route, args=[slug, *link.arguments])
    address += f"?{urlencode(link.query)}" if link.query else ""
    if not link.opens_dialog:
        return format_html('<a href="{}">{}</a>', address, _html(link.text, slug))
    if isinstance(link.text, Muted):
        return format_html(_IN_DIALOG, " words", address, link.text.text)
    return format_html(_IN_DIALOG, "", address, _html(link.text, slug))


def _bar(bar: Bar) -> str:
    start, width = round(100 * bar.start), round(100 * (bar.end - bar.start))
    tick = (
        "" if bar.tick is None else format_html('<u style="left: {}%"></u>', round(100 * bar.tick))
    )
    fill = format_html('<i style="margin-left: {}%; width: {}%"></i>', start, width)
    return format_html('<span class="bar share" title="{}%">{}{}</span>', width, fill, tick)
