"""What several kinds of report say in the same way."""

from collections.abc import Iterable
from math import isnan

from django.utils.translation import gettext as _

from companies.common.ui import formats
from companies.filings.models import Company
from diagnostics.labels import ALERT_KINDS, RISK_GRADES, STATUSES
from diagnostics.ratings.models import Rating
from diagnostics.ratings.wording import Shown
from diagnostics.reports.pdf.document import Badge, Block, Inline, Muted, Note, Remark


def sentences(*parts: str) -> str:
    return " ".join(filter(None, parts))


def with_stop(phrase: str) -> str:
    """A phrase may already end in an abbreviation's."""
    return phrase.removesuffix(".") + "."


def status_badge(status: str) -> Badge:
    return Badge(str((STATUSES | ALERT_KINDS)[status]), status)


def grade_badge(grade: int) -> Badge:
    return Badge(f"{grade} · {RISK_GRADES[grade]}", f"grade-{grade}")


def value(shown: Shown) -> Inline:
    return shown.text if shown.is_number else Muted(shown.text, is_small=True)


def score(points: float | None) -> Inline:
    return Muted(_("unknown")) if points is None or isnan(points) else formats.number(points, 1)


def score_badge(rating: Rating) -> Inline:
    """The last known score, as on the portfolio."""
    if rating.known_risk_score is None:
        return Badge("?", "unknown")
    return Badge(formats.number(rating.known_risk_score, 1), f"grade-{rating.known_risk_grade}")


def named(company: Company) -> tuple[Inline, ...]:
    return (str(company), Remark(company.identifier if company.name else ""))


def share_of(part: int, whole: int) -> str:
    return _("%(events)s of %(cases)s") % {
        "events": formats.number(part),
        "cases": formats.number(whole),
    }


def left_out(shown: int, total: int) -> Iterable[Block]:
    """A list that was cut short says so."""
    if shown < total:
        counts = {"shown": formats.number(shown), "total": formats.number(total)}
        yield Note(_("Shown here: the first %(shown)s of %(total)s.") % counts)
