"""The open filing beside the previous one, and that of a year before."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial
from math import isnan

from django.utils.translation import get_language
from django.utils.translation import gettext as _

from companies.common.pdf.document import (
    Block,
    Bullets,
    Column,
    Heading,
    Note,
    Paragraph,
    Table,
    Together,
    figures,
)
from companies.common.ui import formats
from companies.common.ui.inline import Muted, Strong, Text
from companies.statements.lines import NAMED_LINES
from diagnostics.dossier.dossier import Dossier
from diagnostics.sections.crisis.checks import check_cards
from diagnostics.sections.phrases import score, share_of, status_badge
from diagnostics.sections.risk.score import Risk

_AMOUNTS = ("revenue", "net_profit", "equity", "total_assets", "cash")


def section(dossier: Dossier) -> Iterator[Block]:
    rows = {dossier.row_year_ago, max(dossier.row - 1, 0), dossier.row}
    sides = [replace(dossier, row=row) for row in range(dossier.row + 1) if row in rows]
    yield Heading(_("What changed"))
    if dossier.row:
        yield from _changed_checks(sides[-2], dossier)
    else:
        yield Paragraph(_("There is no earlier filing to compare with."))
    titles: list[Text] = [formats.period(side.period) for side in sides[:-1]]
    titles.append(Strong(formats.period(dossier.period)))
    table = Table(
        [Column(), *(figures(title, 33) for title in titles)],
        [[title, *map(cell, sides)] for title, cell in _measures()],
    )
    note = _(
        "Amounts are in thousands. Revenue and profit cover the last twelve months, or are scaled "
        "to a year where fewer are known."
    )
    yield Together([table, Note(note)])


def _changed_checks(before: Dossier, now: Dossier) -> Iterator[Block]:
    """Yield a list of the checks whose outcome has changed."""
    templates = {
        "failed": _("“%(indicator)s” now fails: %(before)s → %(now)s."),
        "passed": _("“%(indicator)s” now passes: %(before)s → %(now)s."),
        "unknown": _("“%(indicator)s” can no longer be checked: %(now)s."),
    }
    changed = [
        templates[new.outcome] % {"indicator": new.title, "before": old.shown, "now": new.shown}
        for old, new in zip(check_cards(before), check_cards(now), strict=True)
        if old.outcome != new.outcome
    ]
    since = {"period": formats.period(before.period)}
    if changed:
        yield from (Paragraph(_("Since the filing for %(period)s:") % since), Bullets(changed))
    else:
        yield Paragraph(_("No check has changed its outcome since %(period)s.") % since)


def _measures() -> Iterator[tuple[str, Callable[[Dossier], Text]]]:
    yield _("Status"), lambda side: status_badge(side.crisis["crisis_status"])
    yield _("Checks passed"), _checks
    yield _("Risk score"), lambda side: score(Risk(side).score)
    yield _("Rank among peers"), _rank
    for item in _AMOUNTS:
        yield NAMED_LINES[item].title(get_language()), partial(_amount, item)


def _checks(side: Dossier) -> Text:
    passed, assessed = side.crisis["crisis_passed"], side.crisis["crisis_assessed"]
    return share_of(passed, assessed) if assessed else Muted(_("unknown"))


def _rank(side: Dossier) -> Text:
    if (rating := side.rating) and rating.peer_rank and rating.peer_count:
        return share_of(rating.peer_rank, rating.peer_count)
    return Muted(_("not ranked"))


def _amount(item: str, side: Dossier) -> Text:
    amount = side.history.trailing.amount(item)[side.row]
    return Muted(_("not filed")) if isnan(amount) else formats.amount(amount)
