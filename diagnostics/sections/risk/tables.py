"""Describes the tables of the risk score."""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

from django.utils.translation import gettext as _

from companies.common.tables.description import (
    Figure,
    Table,
    drawn,
    joined,
    number,
    percent,
    ratio,
    text,
    whole,
)
from companies.common.ui import formats
from companies.common.ui.inline import Bar, Cell, Muted, Remark, Strong
from diagnostics import labels
from diagnostics.dossier.dossier import Dossier
from diagnostics.methods.risk.model import MAX_SCORE
from diagnostics.sections.columns import (
    kind_of,
    titled,
    traced,
    why,
)
from diagnostics.sections.phrases import grade_badge, share_of
from diagnostics.sections.risk.score import PointsRow, Risk
from diagnostics.sections.risk.wording import GradeRow


class _Line(NamedTuple):
    """A factor, the rule on exhausted equity, or the total. `cell` shows its value."""

    title: str
    value: Figure | None
    remark: object
    points: float
    most: float
    cell: Cell
    is_assumed: bool = False
    is_total: bool = False


def risk(dossier: Dossier) -> Table:
    """List the points that make up the score. Without a score, only spreadsheets have them."""
    scored = dossier.shared(Risk)
    lines = [_line(scored, row) for row in scored.rows()]
    grade = Muted("" if scored.grade else _("unknown"))
    lines.append(
        _Line(_("Risk score"), None, scored.reason, scored.score, MAX_SCORE, grade, is_total=True)
    )
    points = [
        number(_("Points"), "points").shown(_points, width=15),
        drawn("", _bar, width=26, is_minor=True),
        number(_("Out of"), "most").shown(
            lambda line: Muted(formats.number(line.most, 1)), width=14, is_minor=True
        ),
    ]
    columns = [
        text(_("Indicator"), "title").shown(_title),
        ratio(_("Value"), "value").shown(lambda line: line.cell, width=46),
        text(_("Remark"), "remark").unshown(),
        *(points if scored.grade else (column.unshown() for column in points)),
    ]
    return Table(_("Risk score"), lines, columns, is_total=lambda line: line.is_total)


def _line(scored: Risk, row: PointsRow) -> _Line:
    line = row.line
    if row.shown is None:
        is_exhausted = line.value <= 0
        answer: Cell = _("yes") if is_exhausted else Muted(_("no"))
        return _Line(row.title, None, is_exhausted, line.points, line.max_points, answer)
    is_assumed = bool(line.missing and scored.grade)
    return _Line(
        row.title,
        Figure(line.value, kind_of(line.indicator)),
        joined(why(row.shown), is_assumed and _("points assumed"), by="; "),
        line.points,
        line.max_points,
        traced(scored.dossier, line.indicator.key, row.shown),
        is_assumed,
    )


def _title(line: _Line) -> Cell:
    return line.title, Remark(_("points assumed") if line.is_assumed else "")


def _points(line: _Line) -> Cell:
    points = formats.number(line.points, 1)
    return points if line.is_total else Strong(points)


def _bar(line: _Line) -> Cell:
    return "" if line.is_total else Bar(line.points / line.most if line.most else 0)


def grades(dossier: Dossier) -> Table:
    scored = dossier.shared(Risk)
    return replace(
        grades_table(scored.grade_rows), is_current=lambda row: row.grade == scored.comparable_grade
    )


def grades_table(rows: list[GradeRow], about: Sequence[object] = ()) -> Table:
    def grade(row: GradeRow) -> Cell:
        return grade_badge(row.grade), Remark(row.span)

    def share(row: GradeRow) -> float | None:
        return row.record.events / row.record.cases if row.record and row.rate else None

    columns = [
        whole(_("Risk score's grade"), "grade").shown(
            grade, header=_("Grade, and its points"), is_right=False
        ),
        titled(_("Name"), "grade", labels.RISK_GRADES).unshown(),
        number(_("Points from"), lambda row: row.bounds[0]).unshown(),
        number(_("Points to"), lambda row: row.bounds[1]).unshown(),
        whole(_("Filings tested"), lambda row: row.record and row.record.cases).unshown(),
        whole(_("Distress followed"), lambda row: row.record and row.record.events).shown(
            _followed, width=36
        ),
        percent(_("Share"), share).unshown(),
        text(_("Reason"), lambda row: "" if row.rate else _("too few cases")).unshown(),
    ]
    return Table(_("What followed each grade"), rows, columns, about)


def _followed(row: GradeRow) -> Cell:
    if not (row.record and row.record.cases):
        return Muted(_("no cases"))
    counts = share_of(row.record.events, row.record.cases)
    return (row.rate, Remark(counts)) if row.rate else Muted(counts)
