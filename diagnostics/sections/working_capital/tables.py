"""Describes the spreadsheets of a company's optimum, and of a fitted surface."""

from collections.abc import Sequence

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
)
from diagnostics.dossier.dossier import Dossier
from diagnostics.methods.working_capital.surfaces import Surface
from diagnostics.sections.working_capital.capital import Capital
from diagnostics.sections.working_capital.charts import kept_terms


def equation_table(surface: Surface | None, about: Sequence[object] = ()) -> Table | None:
    if surface is None:
        return None
    columns = [
        text(_("Term"), lambda row: row[0] or _("Intercept")),
        number(_("Coefficient"), 1),
        ratio(_("t-value"), 2),
    ]
    return Table(_("The equation"), kept_terms(surface), columns, about)


def optimum(dossier: Dossier) -> Table | None:
    capital = dossier.shared(Capital)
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
    return equation_table(dossier.shared(Capital).surface)
