"""The export tables of each of a company's pages."""

from collections.abc import Mapping
from dataclasses import replace
from functools import partial

from django.utils.translation import gettext as _

from companies.common.tables.description import (
    Column,
    Table,
    Tables,
    amount,
    joined,
    ratio,
    text,
)
from companies.statements.periods import period_code
from diagnostics.dossier.dossier import Dossier
from diagnostics.dossier.indicators import Working, indicator_table
from diagnostics.dossier.statements import LineRow, StatementTables
from diagnostics.sections.columns import figure, kind_of, quartile, why
from diagnostics.sections.contract import Describe
from diagnostics.sections.registry import ON_THE_OVERVIEW, TABS
from diagnostics.wording import show

OVERVIEW = "page"


def file_name_parts(dossier: Dossier) -> list[object]:
    return [dossier.company.identifier, dossier.period, dossier.company]


def company_tables(page: str, dossier: Dossier) -> Tables:
    """Offer the tables of the overview, or of the tab whose slug is `page`."""

    def make(describe: Describe) -> Table | None:
        table = describe(dossier)
        return table and replace(table, about=file_name_parts(dossier))

    return {name: partial(make, describe) for name, describe in _tables_of(page).items()}


def _tables_of(page: str) -> Mapping[str, Describe]:
    if page != OVERVIEW:
        return next(section.tables for section, tab in TABS if tab.slug == page)
    of_methods = {name: each for s in ON_THE_OVERVIEW for name, each in s.tables.items()}
    return {"indicators": indicators, "statements": statements, **of_methods}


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


def indicators(dossier: Dossier) -> Table:
    grouped, catalogue = indicator_table(dossier), dossier.methodology.catalogue
    family_of = {row.indicator.key: title for title, rows in grouped for row in rows}
    columns = [
        text(_("Family"), lambda row: family_of[row.indicator.key]),
        text(_("Indicator"), "title"),
        ratio(dossier.period, lambda row: figure(row.indicator.key, row.now.value, catalogue)),
        text(joined(dossier.period, _("Reason")), lambda row: why(row.now)),
    ]
    if earlier := dossier.period_year_ago:
        columns += [
            ratio(earlier, lambda row: figure(row.indicator.key, row.year_ago.value, catalogue)),
            text(joined(earlier, _("Reason")), lambda row: why(row.year_ago)),
        ]
    if dossier.group_fit and dossier.rating and dossier.rating.peer_rank:
        median, unknown = _("Peers' median"), _("too few know it")
        columns += [
            ratio(median, lambda row: quartile(dossier, row.indicator.key, 1)),
            text(joined(median, _("Reason")), lambda row: "" if row.median else unknown),
        ]
    columns += [
        text(_("Lower is better"), "indicator.lower_is_better"),
        text(_("Formula"), "formula"),
    ]
    return Table(_("Indicators"), [row for _title, rows in grouped for row in rows], columns)


def statements(dossier: Dossier) -> Table:
    shown = StatementTables(dossier)
    codes = [period_code(period) for period in shown.periods]

    def amounts(index: int) -> Column:
        header = joined(codes[index], _("in thousands"))
        return amount(header, lambda row: shown.statements.line(row[1].code)[index])

    def derived(line: LineRow) -> str:
        return joined(*(code for code, cell in zip(codes, line.cells, strict=True) if cell[1]))

    columns = [
        text(_("Statement"), 0),
        text(_("Line"), lambda row: row[1].number),
        text(_("Indicator"), lambda row: row[1].title),
        *map(amounts, range(len(codes))),
        text(_("Not filed, but derived"), lambda row: derived(row[1])),
    ]
    rows = [(form, line) for form, lines in shown.forms() for line in lines]
    return Table(_("Statements"), rows, columns)
