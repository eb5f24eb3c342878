"""What to fix first: the advice of the what-if page, and of each method."""

from collections.abc import Iterator
from typing import Any

from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from companies.common.pdf.document import (
    Block,
    Bullets,
    Column,
    Heading,
    Note,
    Paragraph,
    Table,
    Together,
)
from companies.common.ui import formats
from companies.common.ui.inline import Muted, Remark, Strong, Text
from diagnostics.dossier.dossier import Dossier
from diagnostics.methods.what_if.books import Books
from diagnostics.methods.what_if.way_out import MOST_CASH_SPENT, MOST_COST_CUT, MOST_RELEASED
from diagnostics.sections.phrases import sentences, with_stop
from diagnostics.sections.registry import TABS
from diagnostics.what_if.advice import Advice, advice

_NO_WAY_OUT = gettext_lazy(
    "No mix of lower costs, new equity, less inventory and refinancing was found that would have "
    "been enough."
)
_COLUMNS = (Column(width=58), Column())


def section(dossier: Dossier) -> Iterator[Block]:
    first, *others = _parts(dossier)
    yield Together([Heading(_("What to fix first")), *first])
    yield from map(Together, others)


def _advice(dossier: Dossier) -> dict[str, Any]:
    books = Books(dossier.history, dossier.row)
    return advice(dossier, books) if books.is_complete else {}


def _parts(dossier: Dossier) -> Iterator[list[Block]]:
    advised = _advice(dossier)
    if advised.get("is_flagged"):
        yield [Heading(_("The cheapest way out"), 2), *_way_out(advised)]
    if advised.get("remedies"):
        rows = [[title, _options(options)] for title, options in advised["remedies"]]
        yield [
            Heading(_("What each failed check would take"), 2),
            Table(_COLUMNS, rows),
            Note(_("Each measure alone, whether or not it is feasible.")),
        ]
    heading = [Heading(_("What the other methods say"), 2)] if advised.get("remedies") else []
    yield [*heading, Table(_COLUMNS, _opinions(dossier))]


def _way_out(advised: dict[str, Any]) -> Iterator[Block]:
    if plan := advised["way_out"]:
        yield Paragraph(_price(plan, advised["repays"]))
        yield Bullets([Strong(step) for step in plan.steps])
        if advised["stays_insolvent"]:
            yield Paragraph(_("Even so, its liabilities would still exceed its assets."))
    else:
        yield Paragraph(str(_NO_WAY_OUT))
    yield Note(about_the_way_out())


def way_out_in_short(dossier: Dossier) -> str:
    """Describe the cheapest way out, or return "" if the filing is not flagged."""
    advised = _advice(dossier)
    if not advised.get("is_flagged"):
        return ""
    if not (plan := advised["way_out"]):
        return str(_NO_WAY_OUT)
    insolvent = _("Even so, its liabilities would still exceed its assets.")
    steps = map(with_stop, plan.steps)
    return sentences(*steps, insolvent if advised["stays_insolvent"] else "")


def about_the_way_out() -> str:
    limits = {"cut": MOST_COST_CUT, "released": MOST_RELEASED, "spent": MOST_CASH_SPENT}
    return _(
        "Costs are cut by at most %(cut)s, inventory by %(released)s, and cash by %(spent)s. The "
        "plan only just passes the test: it is the least to aim for, and not a cure."
    ) % {name: formats.percent(share, 0) for name, share in limits.items()}


def _price(plan: Advice, repays: bool) -> str:
    if not plan.price:
        return _("The company's own cash would have been enough.")
    total = _("With %(money)s in all, this filing would not have been flagged.")
    repayment = _(
        "The repayment is not in that sum: it is made from this money and the company's cash."
    )
    return sentences(total % {"money": formats.money(plan.price, 3)}, repayment if repays else "")


def _options(options: list[Advice]) -> Text:
    if not options:
        return Muted(_("No single measure is enough."))
    first, *others = (option.steps[0] for option in options)
    return (first, *(Remark(sentences(_("or"), step.lower())) for step in others))


def _opinions(dossier: Dossier) -> list[list[Text]]:
    said = ((section.method.title, tab.opinion(dossier)) for section, tab in TABS)
    return [[_(title), (opinion.sentence, Remark(opinion.caution))] for title, opinion in said]
