"""Phrases and badges that several methods' tables and reports share."""

from collections.abc import Iterable
from math import isnan

from django.utils.translation import gettext as _

from companies.common.pdf.document import Block, Note, Paragraph
from companies.common.ui import formats
from companies.common.ui.inline import Badge, Inline, Muted, Strong
from diagnostics.labels import ALERT_KINDS, RISK_GRADES, STATUSES
from diagnostics.wording import Shown


def sentences(*parts: str) -> str:
    return " ".join(filter(None, parts))


def with_stop(phrase: str) -> str:
    """End a phrase with a full stop, unless it has one already, as from an abbreviation."""
    return phrase.removesuffix(".") + "."


def status_badge(status: str) -> Badge:
    return Badge(str((STATUSES | ALERT_KINDS)[status]), status)


def grade_badge(grade: int) -> Badge:
    return Badge(f"{grade} · {RISK_GRADES[grade]}", f"grade-{grade}")


def value(shown: Shown) -> Inline:
    return shown.text if shown.is_number else Muted(shown.text, is_small=True)


def score(points: float | None) -> Inline:
    return Muted(_("unknown")) if points is None or isnan(points) else formats.number(points, 1)


def share_of(part: int, whole: int) -> str:
    return _("%(events)s of %(cases)s") % {
        "events": formats.number(part),
        "cases": formats.number(whole),
    }


def left_out(shown: int, total: int) -> Iterable[Block]:
    """Yield a note if a list was cut short."""
    if shown < total:
        counts = {"shown": formats.number(shown), "total": formats.number(total)}
        yield Note(_("Shown here: the first %(shown)s of %(total)s.") % counts)


def explained(method: str, *words: str) -> Paragraph:
    return Paragraph((Strong(f"{method}. "), sentences(*words)))


def unaudited() -> str:
    return _("The results rest on the statements as they were filed, and are not an audit opinion.")
