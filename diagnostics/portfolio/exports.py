"""Export tables of the heat map and the summaries."""

from collections.abc import Callable, Mapping
from functools import cache
from typing import Any, NamedTuple

from django.db.models import QuerySet
from django.utils.translation import gettext as _

from companies.common.tables.description import (
    Column,
    Table,
    Tables,
    in_batches,
    joined,
    number,
    percent,
    text,
    whole,
)
from companies.filings.exports.companies import company_columns, doubts_column
from diagnostics.labels import REASONS, STATUSES
from diagnostics.portfolio.heat_map import Cell, heat_map
from diagnostics.ratings.models import Rating
from diagnostics.ratings.templatetags.results import titles
from diagnostics.sections.columns import crisis_columns, titled


class _Row(NamedTuple):
    rating: Rating
    cells: list[Cell]


def portfolio_tables(
    latest: QuerySet[Rating], periods: list[str], overview: Callable[[], Mapping[str, Any]]
) -> Tables:
    return {"history": lambda: _history(latest, periods), "summary": lambda: _summary(overview())}


def _history(latest: QuerySet[Rating], periods: list[str]) -> Table:
    named = cache(titles)
    columns = [
        *company_columns("rating.company."),
        text(_("Latest filing"), "rating.period"),
        number(_("Risk score"), "rating.risk_score"),
        whole(_("Risk score's grade"), "rating.risk_grade"),
        titled(_("Reason"), "rating.risk_reason", REASONS),
        *crisis_columns("rating."),
        text(_("Failed checks"), lambda row: named(row.rating.failed_checks)),
        doubts_column("rating.data_doubts"),
    ]
    for index, period in enumerate(periods):
        columns += _period_columns(period, index)
    rows = in_batches(latest, lambda batch: map(_Row._make, heat_map(batch, periods)))
    return Table(_("Portfolio"), rows, columns, periods[-1:])


def _period_columns(period: str, index: int) -> list[Column]:
    statuses = {"": _("not filed")} | {status: str(title) for status, title in STATUSES.items()}

    def passed(row: _Row) -> int | None:
        shown = row.cells[index].text
        return int(shown) if shown.isdecimal() else None

    return [
        text(joined(period, _("Status")), lambda row: statuses[row.cells[index].status]),
        whole(joined(period, _("Checks passed")), passed),
    ]


def _summary(overview: Mapping[str, Any]) -> Table | None:
    if not overview["by"]:
        return None

    def count(status: str) -> Column:
        return whole(str(STATUSES[status]), lambda summary: dict(summary.statuses).get(status, 0))

    cut = str(overview["cuts"][overview["by"]])
    columns = [
        text(cut, "title"),
        whole(_("Companies"), "companies"),
        *map(count, STATUSES),
        percent(_("Revenue in flagged companies"), "flagged_share"),
        number(_("Highest risk score"), "worst_score"),
        whole(_("Filing overdue"), "overdue"),
    ]
    return Table(_("Portfolio"), overview["summaries"], columns, [cut])
