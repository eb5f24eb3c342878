"""Every indicator with its formula, the methods, and what to know about the data."""

from collections.abc import Iterator

from django.utils.translation import get_language
from django.utils.translation import gettext as _

from companies.common.pdf.document import (
    Block,
    Bullets,
    Column,
    Divider,
    Heading,
    Paragraph,
    Table,
    Together,
    figures,
)
from companies.common.ui import formats
from companies.common.ui.inline import Muted, Remark, Text
from companies.filings.wording import FORM_TITLES
from companies.statements.lines import LINES, Form
from diagnostics.dossier.dossier import Dossier
from diagnostics.dossier.indicators import IndicatorRow, Working, indicator_table
from diagnostics.sections.phrases import unaudited, value
from diagnostics.sections.registry import SECTIONS


def indicators(dossier: Dossier) -> Iterator[Block]:
    is_ranked = bool(dossier.rating and dossier.rating.peer_rank)
    periods = filter(None, (dossier.period_year_ago, dossier.period))
    titles = [*map(formats.period, periods), *([_("Peers' median")] if is_ranked else [])]
    rows: list[list[Text] | Divider] = []
    for family, members in indicator_table(dossier):
        rows += [Divider(family), *(_indicator(row, is_ranked) for row in members)]
    yield Heading(_("Indicators"))
    about = _("Flows cover the last twelve months. An arrow marks where lower is better.")
    yield Paragraph(Muted(about), leads_in=True)
    width = 20 + 24 / len(titles)
    yield Table([Column(_("Indicator")), *(figures(title, width) for title in titles)], rows)


def _indicator(row: IndicatorRow, is_ranked: bool) -> list[Text]:
    return [
        (row.title, Muted(" ↓" if row.indicator.lower_is_better else ""), Remark(row.formula)),
        *([Muted(row.year_ago.text, not row.year_ago.is_number)] if row.year_ago else []),
        value(row.now),
        *([Muted(row.median or _("too few know it"), not row.median)] if is_ranked else []),
    ]


def methods(dossier: Dossier) -> Iterator[Block]:
    yield Heading(_("Methods"))
    yield from (section.explanation(dossier) for section in SECTIONS if section.explanation)


def caveats(dossier: Dossier, source: str) -> Iterator[Block]:
    items = [source, *dossier.doubts, *_gaps(dossier), unaudited()]
    yield Together([Heading(_("About the data")), Bullets(items)])


def _gaps(dossier: Dossier) -> Iterator[str]:
    filing, history, catalogue = dossier.filing, dossier.history, dossier.methodology.catalogue
    if filing["comparative_of"]:
        lent = _("The figures come from the comparative column of the filing for %(period)s.")
        yield lent % {"period": formats.period(filing["comparative_of"])}
    if filing["simplified"]:
        yield _("The filing is on the simplified form, whose lines are broader.")
    for form in (Form.BALANCE, Form.PROFIT_AND_LOSS, Form.CASH_FLOW):
        if not history.statements.has(form)[dossier.row]:
            yield f"{FORM_TITLES[form]}: " + _("not filed") + "."
    if derived := [LINES[code].title(get_language()) for code in filing["derived"].split()]:
        lines = {"lines": "; ".join(derived).lower()}
        yield _("Not filed, but derived from other lines: %(lines)s.") % lines
    checked = (catalogue[check.indicator] for check in dossier.methodology.crisis.checks)
    if any(Working(dossier, indicator, history.span).is_lower_estimate for indicator in checked):
        yield _(
            "Value added is a lower estimate, as depreciation or taxes included in costs were not "
            "filed."
        )
