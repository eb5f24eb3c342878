"""The tables of a company's overview."""

from django.utils.translation import gettext as _

from companies.common.tables.description import (
    Column,
    Figure,
    Table,
    amount,
    joined,
    number,
    percent,
    ratio,
    text,
    whole,
)
from companies.organisations.scope import active_reach
from companies.statements.periods import period_code
from diagnostics import labels
from diagnostics.methods.crisis.episodes import Episode
from diagnostics.methods.risk.model import MAX_SCORE
from diagnostics.ratings.company.checks import check_cards
from diagnostics.ratings.company.dossier import Dossier
from diagnostics.ratings.company.indicators import indicator_table
from diagnostics.ratings.company.position import indicator_standings, quartile_standings
from diagnostics.ratings.company.risk import PointsRow, Risk
from diagnostics.ratings.company.statements import LineRow, StatementTables
from diagnostics.ratings.exports.columns import figure, indicator_columns, kind_of, titled, why
from diagnostics.ratings.exports.fits import grades_table
from diagnostics.ratings.models import GroupFit
from diagnostics.ratings.risk_wording import grade_rows
from diagnostics.ratings.wording import title_of


def indicators(dossier: Dossier) -> Table:
    grouped = indicator_table(dossier)
    family_of = {row.indicator.key: title for title, rows in grouped for row in rows}
    columns = [
        text(_("Family"), lambda row: family_of[row.indicator.key]),
        text(_("Indicator"), "title"),
        ratio(dossier.period, lambda row: figure(row.indicator.key, row.now.value)),
        text(joined(dossier.period, _("Reason")), lambda row: why(row.now)),
    ]
    if earlier := dossier.period_year_ago:
        columns += [
            ratio(earlier, lambda row: figure(row.indicator.key, row.year_ago.value)),
            text(joined(earlier, _("Reason")), lambda row: why(row.year_ago)),
        ]
    if (fit := dossier.group_fit) and dossier.rating and dossier.rating.peer_rank:
        median, unknown = _("Peers' median"), _("too few know it")
        columns += [
            ratio(median, lambda row: _quartile(fit, row.indicator.key, 1)),
            text(joined(median, _("Reason")), lambda row: "" if row.median else unknown),
        ]
    columns += [
        text(_("Lower is better"), "indicator.lower_is_better"),
        text(_("Formula"), "formula"),
    ]
    return Table(_("Indicators"), [row for _title, rows in grouped for row in rows], columns)


def _quartile(fit: GroupFit, key: str, index: int) -> Figure:
    quartiles = fit.quartiles(key)
    return figure(key, quartiles[index] if quartiles else None)


def statements(dossier: Dossier) -> Table:
    shown = StatementTables(dossier)
    codes = [period_code(period) for period in shown.periods]

    def amounts(index: int) -> Column:
        header = joined(codes[index], _("in thousands"))
        return amount(header, lambda row: shown.statements.line(row[1].code)[index])

    def derived(line: LineRow) -> str:
        return joined(*(code for code, cell in zip(codes, line.cells, strict=True) if cell[1]))

    columns = [
        text(_("Statement"), 0),
        text(_("Line"), lambda row: row[1].number),
        text(_("Indicator"), lambda row: row[1].title),
        *map(amounts, range(len(codes))),
        text(_("Not filed, but derived"), lambda row: derived(row[1])),
    ]
    rows = [(form, line) for form, lines in shown.forms() for line in lines]
    return Table(_("Statements"), rows, columns)


def peers(dossier: Dossier) -> Table | None:
    stored, rating = dossier.group_fit, dossier.rating
    if not (stored and rating) or (rating.peer_reason and not stored.fitted.lent_peers):
        return None
    if active_reach():
        return _quartiles(dossier, stored)
    columns = [
        *indicator_columns(),
        text(_("Remark"), "remark"),
        percent(_("Share of the best"), "share"),
        ratio(_("Median"), lambda row: figure(row.key, stored.fit.medians[row.key])),
        ratio(_("Best"), lambda row: figure(row.key, stored.fit.best(row.key))),
    ]
    return Table(_("Among peers"), indicator_standings(dossier), columns)


def _quartiles(dossier: Dossier, fit: GroupFit) -> Table:
    columns = [
        text(_("Indicator"), lambda row: title_of(row[0])),
        ratio(_("Value"), lambda row: figure(row[0], row[1].value)),
        text(_("Reason"), lambda row: why(row[1])),
        ratio(_("Lower quartile"), lambda row: _quartile(fit, row[0], 0)),
        ratio(_("Median"), lambda row: _quartile(fit, row[0], 1)),
        ratio(_("Upper quartile"), lambda row: _quartile(fit, row[0], 2)),
    ]
    return Table(_("Among peers"), quartile_standings(dossier), columns)


def risk(dossier: Dossier) -> Table:
    scored = Risk(dossier)

    def cells(row: PointsRow) -> tuple[object, ...]:
        line = row.line
        if row.shown is None:
            return row.title, None, line.value <= 0, line.points, line.max_points
        remark = joined(
            why(row.shown), line.missing and scored.grade and _("points assumed"), by="; "
        )
        return (
            row.title,
            Figure(line.value, kind_of(line.indicator)),
            remark,
            line.points,
            line.max_points,
        )

    total = (_("Risk score"), None, scored.reason, scored.score, MAX_SCORE)
    columns = [
        text(_("Indicator"), 0),
        ratio(_("Value"), 1),
        text(_("Remark"), 2),
        number(_("Points"), 3),
        number(_("Out of"), 4),
    ]
    return Table(_("Risk score"), [*map(cells, scored.rows()), total], columns)


def grades(dossier: Dossier) -> Table:
    return grades_table(grade_rows(dossier.methodology.risk))


def checks(dossier: Dossier) -> Table:
    thresholds = {check.indicator: check.threshold for check in dossier.methodology.crisis.checks}
    columns = [
        *indicator_columns(),
        text(_("Passes when"), "comparison"),
        ratio(_("Threshold"), lambda card: figure(card.key, thresholds[card.key])),
        titled(_("Result"), "outcome", labels.CHECK_OUTCOMES),
    ]
    return Table(_("Crisis test"), check_cards(dossier), columns)


def episodes(dossier: Dossier) -> Table:
    def why_no_recovery(episode: Episode) -> str:
        return _("not yet") if episode.is_ongoing else _("unknown: a gap in the data")

    columns = [
        titled(_("Episode"), "status", labels.STATUSES),
        text(_("Start"), lambda episode: period_code(episode.first)),
        whole(_("Filings"), "filings"),
        whole(_("Months"), "months"),
        text(_("Worst period"), lambda episode: period_code(episode.worst_period)),
        whole(_("Checks passed"), "worst_passed"),
        whole(_("Checks made"), "worst_assessed"),
        text(_("Recovery"), lambda episode: episode.recovery and period_code(episode.recovery)),
        text(_("Remark"), lambda episode: "" if episode.recovery else why_no_recovery(episode)),
    ]
    return Table(_("Episodes"), reversed(dossier.episodes), columns)
