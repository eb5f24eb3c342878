"""Which tables each of a company's pages has."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

from django.utils.translation import gettext as _

from companies.common.tables.description import Column, Table, Tables, amount, joined, text
from diagnostics.ratings.company.dossier import Dossier
from diagnostics.ratings.company.indicators import Working
from diagnostics.ratings.exports import methods, overview
from diagnostics.ratings.exports.columns import kind_of, why
from diagnostics.ratings.wording import show

Describe = Callable[[Dossier], Table | None]
_BY_PAGE: dict[str, list[Describe]] = {
    "page": [
        overview.indicators,
        overview.statements,
        overview.peers,
        overview.risk,
        overview.grades,
        overview.checks,
        overview.episodes,
    ],
    "value_added": [methods.terms, methods.years],
    "capital": [methods.optimum, methods.equation],
    "dynamics": [methods.bottlenecks],
    "scores": [methods.scores],
}


def file_name_parts(dossier: Dossier) -> list[object]:
    return [dossier.company.identifier, dossier.period, dossier.company]


def company_tables(page: str, dossier: Dossier) -> Tables:
    """Each goes by the name of the function that describes it."""

    def make(describe: Describe) -> Table | None:
        table = describe(dossier)
        return table and replace(table, about=file_name_parts(dossier))

    return {describe.__name__: partial(make, describe) for describe in _BY_PAGE[page]}


def working_tables(working: Working) -> Tables:
    return {"history": lambda: _history(working), "steps": lambda: _steps(working)}


def _history(working: Working) -> Table:
    indicator, dossier = working.indicator, working.dossier
    shown = (show(indicator, v, working.basis, row) for row, v in enumerate(working.values))
    columns = [
        text(_("Period"), 0),
        Column(kind_of(indicator), working.title, lambda row: row[1].value),
        text(_("Reason"), lambda row: why(row[1])),
    ]
    title = _("%(indicator)s over time") % {"indicator": working.title}
    return Table(
        title,
        zip(dossier.period_codes, shown, strict=True),
        columns,
        [dossier.company.identifier, dossier.company],
    )


def _steps(working: Working) -> Table | None:
    if working.is_given:
        return None
    columns = [
        text(_("Amount"), "title"),
        text(_("Line"), "line"),
        amount(_("In thousands"), "value.value"),
        text(_("Remark"), lambda step: joined(why(step.value), step.remark, by="; ")),
    ]
    return Table(working.title, working.steps(), columns, file_name_parts(working.dossier))
