"""The portfolio's heat map."""

from collections.abc import Iterator

from django.utils.translation import gettext as _

from companies.common.pdf.document import Block, Column, Heading, Paragraph, Table, Together
from companies.common.ui.inline import Inline, Muted, Remark, Swatch, Text
from diagnostics.labels import STATUSES
from diagnostics.portfolio.heat_map import heat_map
from diagnostics.ratings.models import Rating
from diagnostics.reports.pack.selection import Selection
from diagnostics.reports.phrases import score_badge
from diagnostics.sections.phrases import left_out

PERIODS_SHOWN = 12
_FEW, _MOST_SHOWN = 30, 500


def section(selection: Selection) -> Iterator[Block]:
    periods = selection.periods[-PERIODS_SHOWN:]
    columns = [Column(_("Risk"), 11), Column(_("Company"))]
    for code in periods:
        quarter = _("Q%(quarter)s") % {"quarter": code[-1]}
        columns.append(Column((code[:4], Remark(quarter)), 8, "center"))
    rows: list[list[Text]] = [
        [score_badge(rating), _company(rating), *(Swatch(c.text, c.status) for c in cells)]
        for rating, cells in heat_map(list(selection.latest[:_MOST_SHOWN]), periods)
    ]
    blocks: list[Block] = [
        Heading(_("Checks passed, period by period")),
        Paragraph(tuple(_legend()), leads_in=True),
        Table(columns, rows, is_dense=True),
    ]
    yield from [Together(blocks)] if len(rows) <= _FEW else blocks
    yield from left_out(len(rows), selection.total)


def _company(rating: Rating) -> Text:
    company = rating.company
    about = (company.name and company.identifier, rating.data_doubts and _("data in doubt"))
    return (str(company), Muted("  " + " · ".join(filter(None, about))))


def _legend() -> Iterator[Inline]:
    for status, title in (STATUSES | {"": _("Not filed")}).items():
        yield from (Swatch(tone=status), Muted(f" {title}     "))
