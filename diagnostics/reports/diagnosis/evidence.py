"""The crisis test and the risk score, in full."""

from collections.abc import Iterator

from django.utils.translation import gettext as _

from companies.common.ui import formats
from companies.statements.periods import period_code
from diagnostics.labels import CHECK_OUTCOMES
from diagnostics.methods.crisis.episodes import Episode
from diagnostics.methods.risk.model import MAX_SCORE
from diagnostics.ratings.company.checks import CheckCard, check_cards
from diagnostics.ratings.company.dossier import Dossier
from diagnostics.ratings.company.risk import PointsRow, Risk
from diagnostics.ratings.risk_wording import GradeRow, period_span
from diagnostics.reports.pdf.document import (
    Badge,
    Bar,
    Block,
    Column,
    Columns,
    Figure,
    Heading,
    Muted,
    Note,
    Paragraph,
    Remark,
    Strong,
    Table,
    Text,
    Together,
    figures,
)
from diagnostics.reports.phrases import grade_badge, left_out, share_of, status_badge, value

_TONES = {"passed": "normal", "failed": "crisis", "unknown": "unknown"}
_CHARTS_ABREAST = 3
_EPISODES_SHOWN = 6


def crisis_test(dossier: Dossier) -> Iterator[Block]:
    cards = check_cards(dossier)
    columns = [Column(_("Indicator")), figures(_("Value"), 52), figures(_("Threshold"))]
    table = Table([*columns, figures("", 28)], [_check(card) for card in cards])
    basis = _("These take the flows since the previous filing, at a yearly rate.")
    yield Together([Heading(_("Crisis test")), table, Note(basis)])
    charts = [[Figure(card.chart, Strong(card.title), 29)] for card in cards if card.chart]
    for start in range(0, len(charts), _CHARTS_ABREAST):
        yield Columns([*charts[start:], [], []][:_CHARTS_ABREAST])
    if charts:
        yield Note(_("The dashed line is the threshold. A triangle is a value off the scale."))
    if episodes := dossier.episodes[::-1]:
        titles = (_("Episode"), _("Period"), _("Depth"), _("Recovery"))
        columns = [Column(*column) for column in zip(titles, (30, 42, 0, 38), strict=True)]
        yield Table(columns, [_episode(each) for each in episodes[:_EPISODES_SHOWN]])
        yield from left_out(_EPISODES_SHOWN, len(episodes))


def _check(card: CheckCard) -> list[Text]:
    outcome = Badge(str(CHECK_OUTCOMES[card.outcome]), _TONES[card.outcome])
    return [card.title, value(card.shown), Muted(f"{card.comparison} {card.threshold}"), outcome]


def _episode(episode: Episode) -> list[Text]:
    counts = {"passed": episode.worst_passed, "assessed": episode.worst_assessed}
    depth = _("%(passed)s of %(assessed)s checks pass") % counts
    unrecovered = Strong(_("not yet")) if episode.is_ongoing else _("unknown: a gap in the data")
    return [
        status_badge(episode.status),
        period_span(period_code(episode.first), period_code(episode.last)),
        (depth, Muted(f" · {formats.period(episode.worst_period)}")),
        formats.period(episode.recovery) if episode.recovery else unrecovered,
    ]


def risk(dossier: Dossier) -> Iterator[Block]:
    found, heading = Risk(dossier), Heading(_("What makes up the risk score"))
    columns = [Column(_("Indicator")), figures(_("Value"), 46)]
    if found.grade is None:
        rows = [[row.title, _factor(row)] for row in found.rows()]
        yield Together([heading, Paragraph(found.outlook()), Table(columns, rows)])
        return
    columns += [figures(_("Points"), 15), Column("", 26), figures(_("Out of"), 14)]
    rows = [_points(row) for row in found.rows()]
    total, most = formats.number(found.score, 1), formats.number(MAX_SCORE, 1)
    rows.append([Strong(_("Risk score")), grade_badge(found.grade), Strong(total), "", Muted(most)])
    assumed = _(
        "An unknown indicator gets a typical company's points, or more if the known ones are "
        "weak, so a gap never passes for health."
    )
    yield Together([heading, Table(columns, rows), *([Note(assumed)] if found.missing else [])])
    history = (
        [[Figure(chart, Strong(_("Risk score over time")), 37)]] if (chart := found.chart()) else []
    )
    columns = [Column(_("Grade, and its points")), figures(_("Distress followed"), 36)]
    grades = Table(columns, [_grade(row) for row in found.grade_rows])
    yield Columns([*history, [Heading(_("What followed each grade"), 3), grades]])


def _factor(row: PointsRow) -> Text:
    if row.shown:
        return value(row.shown)
    return _("yes") if row.line.value <= 0 else Muted(_("no"))


def _points(row: PointsRow) -> list[Text]:
    line = row.line
    return [
        (row.title, Remark(_("points assumed") if line.missing else "")),
        _factor(row),
        formats.number(line.points, 1),
        Bar(line.points / line.max_points if line.max_points else 0),
        Muted(formats.number(line.max_points, 1)),
    ]


def _grade(row: GradeRow) -> list[Text]:
    followed: Text = Muted(_("no cases"))
    if row.record and row.record.cases:
        followed = (Muted(share_of(row.record.events, row.record.cases) + "  "), Strong(row.rate))
    return [(grade_badge(row.grade), Muted(f"  {row.span}")), followed]
