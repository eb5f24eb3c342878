"""Export tables of a scenario: its results against the filing's, and the lines that it moves."""

from collections.abc import Mapping
from typing import Any

from django.utils.translation import gettext as _

from companies.common.tables.description import (
    Figure,
    Kind,
    Table,
    Tables,
    amount,
    joined,
    ratio,
    text,
)
from diagnostics import labels
from diagnostics.company.exports import file_name_parts
from diagnostics.methodology.current import page_methodology
from diagnostics.sections.columns import figure, why
from diagnostics.sections.crisis.checks import CheckCard


def what_if_tables(page: Mapping[str, Any]) -> Tables:
    """Build the tables from the page's context. A scenario with a mistake in it has none."""
    if "sides" not in page:
        return {}
    about = file_name_parts(page["dossier"])
    return {
        "results": lambda: _results(page["sides"], page["checks"], about),
        "lines": lambda: _lines(page["lines"], about),
    }


def _result_rows(side: Mapping[str, Any], cards: list[CheckCard]) -> list[tuple[str, Any, Any]]:
    """List each result's title, its number, and its words."""
    score, rating = side["risk_score"], side["distance_rating"]
    unrated = labels.REASONS.get(side["peer_reason"]) or _("not rated")
    return [
        (_("Status"), None, labels.STATUSES[side["crisis_status"]]),
        (_("Risk score"), Figure(score, Kind.NUMBER), _("unknown") if score is None else ""),
        (
            _("Peer rating"),
            rating,
            unrated if rating is None else labels.RISK_CLASSES[side["risk_class"]],
        ),
        (_("Rank"), Figure(side["peer_rank"], Kind.WHOLE), "" if side["peer_rank"] else unrated),
        (_("Companies ranked"), Figure(side["peer_count"], Kind.WHOLE), ""),
        *(
            (
                f"{card.title} {card.comparison} {card.threshold}",
                figure(card.key, card.shown.value, page_methodology().catalogue),
                joined(labels.CHECK_OUTCOMES[card.outcome], why(card.shown), by=": "),
            )
            for card in cards
        ),
    ]


def _results(
    sides: list[Any], checks: list[tuple[CheckCard, CheckCard]], about: list[object]
) -> Table:
    before, after = (
        _result_rows(side, [pair[n] for pair in checks]) for n, side in enumerate(sides)
    )
    columns = [
        text(_("Results"), 0),
        ratio(_("As filed"), 1),
        text(joined(_("As filed"), _("Remark")), 2),
        ratio(_("Would be"), 4),
        text(joined(_("Would be"), _("Remark")), 5),
    ]
    rows = [(*old, *new) for old, new in zip(before, after, strict=True)]
    return Table(_("What if…"), rows, columns, [_("Results"), *about])


def _lines(lines: list[tuple[Any, ...]], about: list[object]) -> Table:
    columns = [
        text(joined(_("Year to date"), _("in thousands")), 0),
        amount(_("As filed"), 1),
        amount(_("Change"), 2),
        amount(_("Would be"), 3),
    ]
    return Table(_("What if…"), lines, columns, [_("Statements"), *about])
