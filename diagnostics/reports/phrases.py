"""Phrases and badges that several kinds of report share."""

from companies.common.ui import formats
from companies.common.ui.inline import Badge, Inline, Remark
from companies.filings.models import Company
from diagnostics.ratings.models import Rating


def score_badge(rating: Rating) -> Inline:
    """Render the last known score as a badge, as on the portfolio."""
    if rating.known_risk_score is None:
        return Badge("?", "unknown")
    return Badge(formats.number(rating.known_risk_score, 1), f"grade-{rating.known_risk_grade}")


def named(company: Company) -> tuple[Inline, ...]:
    return (str(company), Remark(company.identifier if company.name else ""))
