"""Every indicator with its formula, the methods, and what to know about the data."""

from collections.abc import Iterator

from django.utils.translation import get_language
from django.utils.translation import gettext as _

from companies.common.ui import formats
from companies.filings.wording import FORM_TITLES
from companies.statements.lines import LINES, Form
from diagnostics.labels import ZONES
from diagnostics.ratings.company.dossier import Dossier
from diagnostics.ratings.company.indicators import IndicatorRow, Working, indicator_table
from diagnostics.ratings.company.scores import Scores
from diagnostics.ratings.company.value_added import ValueAdded
from diagnostics.reports import explanations
from diagnostics.reports.explanations import explained
from diagnostics.reports.pdf.document import (
    Badge,
    Block,
    Bullets,
    Column,
    Divider,
    Heading,
    Muted,
    Note,
    Paragraph,
    Remark,
    Table,
    Text,
    Together,
    figures,
)
from diagnostics.reports.phrases import value

_TONES = {"bad": "crisis", "grey": "unknown", "good": "normal"}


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


def classic_scores(dossier: Dossier) -> Iterator[Block]:
    rows: list[list[Text]] = [
        [
            (card.title, Muted(f"  {card.bounds}", is_small=True)),
            value(card.shown),
            Badge(str(ZONES[card.zone]), _TONES[card.zone]) if card.zone else "",
        ]
        for card in Scores(dossier).cards()
    ]
    about = _(
        "These scores were fitted to other economies and times. They are here for comparison, and "
        "raise no alert."
    )
    table = Table([Column(), figures("", 48), figures("", 30)], rows)
    yield Together([Heading(_("Classic scores")), table, Note(about)])


def methods(dossier: Dossier) -> Iterator[Block]:
    methodology = dossier.methodology
    yield Heading(_("Methods"))
    yield explanations.crisis_test(methodology)
    yield explanations.risk_score(methodology)
    yield explained(
        _("Peer rating"),
        _(
            "Each indicator is set against the best in the peer group, with outliers clipped. The "
            "rating is the distance from that best, from 0 to 1: lower is better, and so is rank 1."
        ),
    )
    yield explained(
        _("Reference dynamics"),
        _(
            "In a healthy company, indicators grow in a set order from one year to the next. This "
            "compares the actual order with that one."
        ),
    )
    yield explained(
        _("Value-added rating"),
        _("The rating is the mean of a few ratios, each divided by its norm. Higher is better."),
        ValueAdded(dossier).source(),
    )
    optimum = _(
        "The optimum is where the value-added rating would be highest, moving each share by at "
        "most %(step)s. Non-current assets stay as they are."
    )
    step = formats.percent(methodology.working_capital.step, 0)
    yield explained(_("Working capital"), optimum % {"step": step})


def caveats(dossier: Dossier, source: str) -> Iterator[Block]:
    items = [source, *dossier.doubts, *_gaps(dossier), explanations.unaudited()]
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
