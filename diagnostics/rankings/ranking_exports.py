"""Export tables of a group's ranking, and of the fit behind it."""

from functools import cache
from typing import Any

from django.utils.translation import gettext as _

from companies.common.tables.description import (
    Column,
    Figure,
    Table,
    Tables,
    amount,
    in_batches,
    number,
    ratio,
    text,
    whole,
)
from companies.filings.exports.companies import company_columns, doubts_column
from diagnostics import labels
from diagnostics.methods.classic_scores.scores import SCORES
from diagnostics.rankings.group_report import GroupReport
from diagnostics.rankings.standings import Standings
from diagnostics.ratings.templatetags.results import measure_title, titles, within
from diagnostics.ratings.wording import title_of
from diagnostics.sections.columns import crisis_columns, kind_of, titled, why


def ranking_tables(standings: Standings, company_ids: list[int], report: GroupReport) -> Tables:
    return {
        "ranking": lambda: _ranking(standings, company_ids, report),
        "method": lambda: _method(report),
    }


def _ranking(standings: Standings, company_ids: list[int], report: GroupReport) -> Table:
    fit, measure = standings.fit, standings.measure
    movement = [
        whole(_("Rank a year earlier"), "rank_year_ago"),
        whole(_("Places gained"), "movement"),
    ]
    excluded = set(report.methodology.excluded)
    columns = [
        whole(_("Rank"), "rank"),
        *company_columns("rating.company."),
        Column(kind_of(measure), measure_title(measure), "shown.value"),
        text(_("Reason"), lambda row: why(row.shown)),
        *_verdict_columns(standings),
        *(movement if standings.ranked_year_ago else []),
        *crisis_columns("rating."),
        amount(_("Revenue, thousands"), "rating.revenue"),
        text(
            _("Revenue, reason"), lambda row: _("not filed") if row.rating.revenue is None else ""
        ),
        text(_("Filing period"), "rating.filing_period"),
        text(_("Monitored"), "rating.monitored"),
        doubts_column("rating.data_doubts"),
        *(_caveat_columns(report.used_keys) if standings.is_block else []),
        text(
            _("excluded from the fit").capitalize(),
            lambda row: row.rating.company.identifier in excluded,
        ),
    ]
    about = [fit.period, fit.group.code, measure.key, fit.group]
    return Table(_("Ranking"), in_batches(company_ids, standings.rows), columns, about)


def _verdict_columns(standings: Standings) -> list[Column]:
    if standings.is_block:
        return [whole(_("Risk class"), "risk_class")]
    if standings.section == "risk":
        return [whole(_("Risk score's grade"), "rating.risk_grade")]
    return [titled(_("Zone"), "zone", labels.ZONES)] if standings.measure.key in SCORES else []


def _caveat_columns(used: list[str]) -> list[Column]:
    named = cache(lambda keys: titles(within(keys, used)))
    return [
        text(_("outliers clipped").capitalize(), lambda row: named(row.rating.clipped_indicators)),
        text(
            _("gaps filled with the median").capitalize(),
            lambda row: named(row.rating.filled_indicators),
        ),
    ]


def _method(report: GroupReport) -> Table | None:
    if report.block not in labels.BLOCKS:
        return None
    stored, block = report.stored, report.block_fit
    rows = [_used(report, index, key) for index, key in enumerate(report.used_keys)]
    if block and block.coefficients:
        rows.append((_("Intercept"), None, None, block.intercept, ""))
    rows += [(title, None, None, None, reason) for title, reason in report.dropped()]
    columns = [
        text(_("Indicator"), 0),
        ratio(_("Median"), 1),
        ratio(_("Best"), 2),
        number(_("Coefficient"), 3),
        text(_("Why it was dropped"), 4),
    ]
    about = [stored.period, stored.group.code, report.block]
    return Table(_("How this rating is made"), rows, columns, about)


def _used(report: GroupReport, index: int, key: str) -> tuple[Any, ...]:
    fit, kind = report.stored.fit, kind_of(report.methodology.catalogue[key])
    coefficients = report.block_fit and report.block_fit.coefficients
    median, best = fit.medians.get(key), fit.best(key)
    return (
        title_of(key),
        Figure(median, kind),
        Figure(best, kind),
        coefficients[index] if coefficients else None,
        "",
    )
