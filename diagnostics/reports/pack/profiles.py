"""A few paragraphs on each of the riskiest companies, from its own diagnosis."""

from collections.abc import Iterator

from django.db.models import QuerySet
from django.utils.translation import gettext as _

from companies.common.pdf.document import (
    Block,
    Column,
    Columns,
    Figure,
    Heading,
    Note,
    Paragraph,
    Table,
    Together,
    figures,
)
from companies.common.ui import formats
from companies.common.ui.inline import Muted, Strong
from diagnostics.company.stored_dossier import StoredDossier
from diagnostics.ratings.models import Rating
from diagnostics.reports.diagnosis import remedies, summary
from diagnostics.sections.crisis.checks import check_cards
from diagnostics.sections.crisis.verdict import Verdict, verdict
from diagnostics.sections.dynamics.growth import Dynamics
from diagnostics.sections.phrases import grade_badge, left_out, sentences, status_badge, value
from diagnostics.sections.risk.score import Risk

_MOST_SHOWN, _FACTORS_SHOWN = 12, 4


def section(at_risk: QuerySet[Rating]) -> Iterator[Block]:
    opened = (StoredDossier.open(rating.company, rating.period) for rating in at_risk[:_MOST_SHOWN])
    profiles = [list(_profile(dossier.without_hindsight())) for dossier in opened if dossier]
    if profiles:
        about = _("A way out is the least with which the filing would not have been flagged.")
        lead: list[Block] = [
            Heading(_("The companies at risk")),
            Note(sentences(about, remedies.about_the_way_out())),
        ]
        yield from map(Together, [lead + profiles[0], *profiles[1:]])
        yield from left_out(len(profiles), at_risk.count())


def _profile(dossier: StoredDossier) -> Iterator[Block]:
    company, found, risk = dossier.company, verdict(dossier, check_cards(dossier)), Risk(dossier)
    about = filter(None, (company.identifier, company.division, formats.period(dossier.period)))
    yield Heading(str(company), 2)
    yield Paragraph((status_badge(found.status), Muted("   " + " · ".join(about))))
    words = [Paragraph((Strong(f"{found.headline}. "), found.detail)), *_unpassed_checks(found)]
    yield Columns([words, list(_risk(risk))], shares=[5, 3])
    yield from _first_steps(dossier)
    yield Note(summary.outlook(risk))
    yield from summary.doubts(dossier)


def _unpassed_checks(found: Verdict) -> Iterator[Block]:
    cards = [*(card for _meaning, card in found.failures), *found.unchecked]
    columns = [Column(_("Indicator")), figures(_("Value"), 36), figures(_("Threshold"), 16)]
    rows = [[c.title, value(c.shown), Muted(f"{c.comparison} {c.threshold}")] for c in cards]
    if rows:
        yield Table(columns, rows, is_dense=True)


def _first_steps(dossier: StoredDossier) -> Iterator[Block]:
    if steps := remedies.way_out_in_short(dossier):
        yield Paragraph((Strong(_("The cheapest way out") + ". "), steps))
    if not (dynamics := Dynamics(dossier)).reason:
        yield Paragraph(dynamics.sentence())


def _risk(risk: Risk) -> Iterator[Block]:
    if risk.grade:
        score = sentences(_("Risk score"), formats.number(risk.score, 1))
        yield Paragraph((Strong(f"{score}  "), grade_badge(risk.grade)))
    if chart := risk.chart():
        yield Figure(chart, height=28)
    elif risk.grade:
        rows = [[r.title, formats.number(r.line.points, 1)] for r in risk.rows()[:_FACTORS_SHOWN]]
        yield Table([Column(_("Indicator")), figures(_("Points"), 12)], rows, is_dense=True)
