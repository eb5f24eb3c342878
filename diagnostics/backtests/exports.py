"""Export tables of back-tests and their findings."""

from collections.abc import Callable
from functools import partial
from typing import Any

from django.db.models import QuerySet
from django.utils.translation import gettext as _

from companies.common.tables.description import (
    Column,
    Table,
    Tables,
    joined,
    moment,
    number,
    percent,
    ratio,
    text,
    whole,
)
from diagnostics.backtests.findings import Findings, MethodRow, RefitFindings
from diagnostics.backtests.models import BacktestRun
from diagnostics.methods.roc import Estimate
from diagnostics.sections.risk.tables import grades_table


def runs_table(runs: QuerySet[BacktestRun]) -> Table:
    columns = [
        moment(_("Date"), "created_at"),
        text(_("Author"), "author"),
        text(_("Outcomes"), lambda run: run.file_name or _("Negative equity")),
        whole(_("Months"), "horizon_months"),
        text(_("peers included").capitalize(), "with_peers"),
        text(_("Status"), "status.label"),
    ]
    return Table(_("Earlier back-tests"), runs, columns)


def report_tables(run: BacktestRun, findings: Findings, refit: RefitFindings | None) -> Tables:
    about = [_("Back-test"), run.pk]
    sides = zip(("refitted", "default"), refit.sides if refit else [], strict=False)
    return {
        "methods": lambda: _methods(findings, about),
        "grades": lambda: grades_table(findings.grade_rows, about),
        **{
            name: partial(grades_table, rows, [*about, title])
            for name, (title, _seen, rows) in sides
        },
    }


def _estimate_columns(title: str, find: Callable[[MethodRow], Estimate | None]) -> list[Column]:
    def part(name: str) -> Callable[[MethodRow], Any]:
        return lambda row: getattr(find(row), name, None)

    return [
        ratio(title, part("value")),
        ratio(joined(title, _("interval from")), part("low")),
        ratio(joined(title, _("interval to")), part("high")),
    ]


def _remark(row: MethodRow) -> str:
    return joined(
        row.result.precision is None and _("never warned"),
        row.result.lead_months is None and _("none in time"),
        row.standing == "unclear" and _("may be chance"),
        by="; ",
    )


def _methods(findings: Findings, about: list[Any]) -> Table:
    columns = [
        text(_("Method"), "title"),
        text(_("When it warns"), "rule"),
        *_estimate_columns("AUC", lambda row: row.result.auc),
        percent(_("Caught"), "result.caught"),
        percent(_("False alarms"), "result.false_alarms"),
        percent(_("Warnings that came true"), "result.precision"),
        number(_("Lead time, months"), "result.lead_months"),
        whole(_("Filings tested"), "result.cases"),
        *_estimate_columns(
            _("Risk score's advantage"),
            lambda row: row.result.against_risk.lead if row.result.against_risk else None,
        ),
        text(_("Remark"), _remark),
    ]
    return Table(_("Methods, in order of AUC"), findings.rows, columns, about)
