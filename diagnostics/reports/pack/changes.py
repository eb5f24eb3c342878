"""The pack's section on who has got worse, or better, since their previous filing."""

from collections.abc import Iterator
from dataclasses import dataclass

from django.db.models import F, OuterRef, Subquery
from django.utils.translation import gettext as _

from companies.common.db.bulk import batches
from companies.common.pdf.document import Block, Column, Heading, Paragraph, Table, figures
from companies.common.ui import formats
from companies.common.ui.inline import Muted, Remark, Text
from diagnostics.methods.alert_conditions import SHARP_RISE
from diagnostics.methods.crisis.checks import Status
from diagnostics.ratings.models import Rating
from diagnostics.reports.pack.selection import Selection
from diagnostics.reports.phrases import named
from diagnostics.sections.phrases import left_out, score, status_badge

_MOST_SHOWN = 20
_SEVERITY = {Status.NORMAL.value: 0, Status.PRE_CRISIS.value: 1, Status.CRISIS.value: 2}
_COMPARED = ("period", "crisis_status", "risk_score", "risk_missing")


@dataclass(frozen=True)
class Move:
    before: Rating
    now: Rating

    @property
    def points(self) -> float | None:
        if self.before.risk_score is None or self.now.risk_score is None:
            return None
        return round(self.now.risk_score - self.before.risk_score, 1)

    @property
    def is_like_for_like(self) -> bool:
        """Return whether both scores use the same indicators: others may differ by data alone."""
        return self.before.risk_missing == self.now.risk_missing

    @property
    def direction(self) -> str:
        """Classify the move by the status, or if that is the same, by a sharp change of score."""
        before, now = self.before.crisis_status, self.now.crisis_status
        if before != now and Status.UNKNOWN in (before, now):
            return "unclear"
        if before != now:
            return "worse" if _SEVERITY[now] > _SEVERITY[before] else "better"
        if self.points and abs(self.points) >= SHARP_RISE and self.is_like_for_like:
            return "worse" if self.points > 0 else "better"
        return ""


def _moves(selection: Selection) -> list[Move]:
    earlier = Rating.objects.filter(
        company=OuterRef("company"), filing_period=F("period"), period__lt=selection.period
    )
    filed = selection.latest.filter(period=selection.period).select_related(None)
    paired = filed.annotate(previous=Subquery(earlier.order_by("-period").values("pk")[:1]))
    named_too = paired.select_related("company").only(*_COMPARED, "company")
    now = {rating.previous: rating for rating in named_too if rating.previous}
    return [
        Move(before, now[before.pk])
        for ids in batches(list(now))
        for before in Rating.objects.filter(pk__in=ids).only(*_COMPARED)
    ]


def section(selection: Selection) -> Iterator[Block]:
    moves = sorted(_moves(selection), key=lambda m: (-(m.points or 0), m.now.company_id))
    yield Heading(_("What changed"))
    if not moves:
        yield Paragraph(_("There is no earlier filing to compare with."))
        return
    titles = {"worse": _("Worse"), "better": _("Better"), "unclear": _("Data gained or lost")}
    found = {key: [move for move in moves if move.direction == key] for key in titles}
    found["better"].reverse()
    counts = {key: formats.number(len(each)) for key, each in found.items()}
    lead = _(
        "Companies compared with their previous filing: %(total)s. Worse: %(worse)s. Better: "
        "%(better)s. A change is a new status, or else a risk score that moved by %(points)s or "
        "more."
    )
    facts = counts | {"total": formats.number(len(moves)), "points": SHARP_RISE}
    yield Paragraph(lead % facts, leads_in=any(found.values()))
    columns = [Column(_("Company")), Column(_("Status"), 60), figures(_("Risk score"), 30)]
    for key, title in titles.items():
        if rows := [_row(move) for move in found[key][:_MOST_SHOWN]]:
            yield Heading(title, 2)
            yield Table([*columns, figures(_("Change"), 22)], rows)
            yield from left_out(len(rows), len(found[key]))


def _row(move: Move) -> list[Text]:
    before, now, arrow = move.before, move.now, Muted("  →  ")
    since = _("compared with %(period)s") % {"period": formats.period(before.period)}
    change: Text = Muted(_("unknown"))
    if move.points is not None:
        caution = "" if move.is_like_for_like else _("on other indicators")
        change = (formats.signed(formats.number(move.points, 1)), Remark(caution))
    return [
        named(now.company),
        (status_badge(before.crisis_status), arrow, status_badge(now.crisis_status), Remark(since)),
        (score(before.risk_score), arrow, score(now.risk_score)),
        change,
    ]
