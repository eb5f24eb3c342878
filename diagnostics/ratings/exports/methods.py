"""The tables of a company's pages on single methods."""

from math import isfinite

from django.utils.translation import gettext as _

from companies.common.tables.description import (
    Figure,
    Kind,
    Table,
    joined,
    number,
    percent,
    ratio,
    text,
    whole,
)
from diagnostics import labels
from diagnostics.ratings.company.capital import Capital
from diagnostics.ratings.company.dossier import Dossier
from diagnostics.ratings.company.dynamics import Dynamics, Priority
from diagnostics.ratings.company.scores import Scores
from diagnostics.ratings.company.value_added import Term, ValueAdded
from diagnostics.ratings.exports.columns import figure, indicator_columns, titled, why
from diagnostics.ratings.exports.fits import equation_table
from diagnostics.ratings.wording import title_of


def terms(dossier: Dossier) -> Table | None:
    method = ValueAdded(dossier)
    norms = method.parameters.norms if method.parameters else None
    if norms is None:
        return None

    def remark(term: Term) -> str:
        counted = term.counted_as and _("counted as %(value)s") % {"value": term.counted_as}
        return _("left out") if term.multiple is None else counted

    columns = [
        *indicator_columns(),
        ratio(_("Norm"), lambda term: figure(term.key, norms.values[term.key])),
        ratio(_("Value / norm"), "multiple"),
        text(_("Remark"), remark),
    ]
    return Table(_("Value-added rating"), method.terms(), columns)


def years(dossier: Dossier) -> Table:
    columns = [
        whole(_("Year"), lambda rating: int(rating.period[:4])),
        ratio(_("Value-added rating"), "value_added_yearly"),
        whole(_("Level in the group"), "value_added_level"),
        whole(_("Level against its own past"), "value_added_own_level"),
        text(
            _("Reason"),
            lambda r: joined(
                not r.value_added_level and _("not rated"),
                not r.value_added_own_level and _("too early"),
            ),
        ),
    ]
    return Table(_("Value-added rating, year by year"), ValueAdded(dossier).years(), columns)


def optimum(dossier: Dossier) -> Table | None:
    capital = Capital(dossier)
    if not capital.is_advised:
        return None
    amounts, ratios = capital.quantities()
    rows = [
        (
            joined(title, _("in thousands")),
            *(Figure(v, Kind.AMOUNT) for v in (a, b, b - a)),
            b / a - 1 if a else None,
        )
        for title, a, b in amounts
    ]
    columns = [
        text(_("Indicator"), 0),
        ratio(_("Actual"), 1),
        ratio(_("Optimal"), 2),
        ratio(_("Difference"), 3),
        percent(_("Change"), 4),
    ]
    return Table(
        _("Working capital"), [*rows, *((t, a, b, b - a, None) for t, a, b in ratios)], columns
    )


def equation(dossier: Dossier) -> Table | None:
    return equation_table(Capital(dossier).surface)


def bottlenecks(dossier: Dossier) -> Table | None:
    method = Dynamics(dossier)
    if method.reason:
        return None

    def change(row: Priority) -> float:
        return float(method.rates[row.key][dossier.row]) - 1

    def remark(row: Priority) -> str:
        advice = _("should be lower") if row.should_fall else _("should be higher")
        growth = "" if isfinite(change(row)) else row.growth
        return joined(why(row.before), why(row.now), growth, row.is_harmful and advice, by="; ")

    columns = [
        whole(_("Place"), "place"),
        text(_("Indicator"), lambda row: title_of(row.key)),
        ratio(dossier.period_year_ago, lambda row: figure(row.key, row.before.value)),
        ratio(dossier.period, lambda row: figure(row.key, row.now.value)),
        percent(_("Change"), change),
        ratio(_("Deviation"), "priority"),
        text(_("Remark"), remark),
    ]
    return Table(_("Reference dynamics"), method.priorities(), columns)


def scores(dossier: Dossier) -> Table:
    columns = [
        text(_("Indicator"), "title"),
        ratio(_("Value"), "shown.value"),
        text(_("Reason"), lambda card: why(card.shown)),
        titled(_("Zone"), "zone", labels.ZONES),
        number(_("Risk under"), lambda card: dossier.methodology.zones[card.key].bad_below),
        number(_("Grey up to"), lambda card: dossier.methodology.zones[card.key].grey_up_to),
    ]
    return Table(_("Classic scores"), Scores(dossier).cards(), columns)
