"""The crisis test in a company's report."""

from collections.abc import Iterator

from django.utils.translation import gettext as _

from companies.common.pdf.document import (
    Block,
    Columns,
    Figure,
    Heading,
    Note,
    Paragraph,
    Together,
)
from companies.common.tables.printing import printed
from companies.common.ui import formats
from companies.common.ui.inline import Strong
from diagnostics.dossier.dossier import Dossier
from diagnostics.methods.methodology import Methodology
from diagnostics.sections.crisis import tables
from diagnostics.sections.crisis.checks import check_cards
from diagnostics.sections.phrases import explained, left_out
from diagnostics.wording import format_limit, title_in


def explain_crisis_test(methodology: Methodology) -> Paragraph:
    rules, catalogue = methodology.crisis, methodology.catalogue
    checks = (
        f"{title_in(catalogue, c.indicator).lower()} {c.comparison} "
        + format_limit(catalogue[c.indicator], c.threshold)
        for c in rules.checks
    )
    facts = {
        "checks": "; ".join(checks),
        "share": formats.percent(rules.flagged_share, 0),
        "needed": rules.min_assessed,
        "months": rules.months_to_crisis,
    }
    return explained(
        _("Crisis test"),
        _(
            "The checks are: %(checks)s. A filing is flagged when at most %(share)s of its checks "
            "pass. A verdict needs at least %(needed)s of them to be made."
        )
        % facts,
        _("A warning becomes a crisis once it has lasted %(months)s months.") % facts,
        _(
            "The checks take the flows since the previous filing, at a yearly rate. Their default "
            "thresholds come from large steel makers, and flag about half of real companies: a "
            "warning is a reason to look closer."
        ),
    )


_CHARTS_ABREAST = 3
_EPISODES_SHOWN = 6


def crisis_test(dossier: Dossier) -> Iterator[Block]:
    cards = check_cards(dossier)
    basis = _("These take the flows since the previous filing, at a yearly rate.")
    yield Together([Heading(_("Crisis test")), printed(tables.checks(dossier)), Note(basis)])
    charts = [[Figure(card.chart, Strong(card.title), 29)] for card in cards if card.chart]
    for start in range(0, len(charts), _CHARTS_ABREAST):
        yield Columns([*charts[start:], [], []][:_CHARTS_ABREAST])
    if charts:
        yield Note(_("The dashed line is the threshold. A triangle is a value off the scale."))
    if episodes := dossier.episodes:
        yield printed(tables.episodes(dossier, episodes[-_EPISODES_SHOWN:]))
        yield from left_out(_EPISODES_SHOWN, len(episodes))
