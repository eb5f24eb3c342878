"""Export tables of a group's league table and its working capital."""

from collections.abc import Iterable
from typing import Any, NamedTuple

from django.utils.translation import gettext as _

from companies.common.tables.description import (
    Table,
    Tables,
    amount,
    joined,
    percent,
    ratio,
    text,
    whole,
)
from companies.filings.exports.companies import company_columns, doubts_column
from diagnostics import labels
from diagnostics.ratings.models import GroupFit, Rating
from diagnostics.sections.columns import titled
from diagnostics.sections.working_capital.tables import equation_table


class _LeagueRow(NamedTuple):
    rating: Rating
    years: list[dict[str, Any] | None]


def _about(fit: GroupFit) -> list[object]:
    return [fit.period, fit.group.code, fit.group]


def league_table(fit: GroupFit, years: list[str], rows: Iterable[tuple[Rating, list]]) -> Table:
    def yearly(index: int, field: str) -> Any:
        return lambda row: row.years[index] and row.years[index][field]

    columns = [
        *company_columns("rating.company."),
        ratio(_("In the long run"), "rating.value_added_long_run"),
        titled(_("Verdict"), "rating.value_added_verdict", labels.VERDICTS),
        text(
            _("Reason"),
            lambda row: (
                ""
                if row.rating.value_added_verdict
                else labels.REASONS.get(row.rating.value_added_reason)
            ),
        ),
    ]
    for index, year in reversed(list(enumerate(years))):
        columns += [
            ratio(joined(year, _("Rating")), yearly(index, "value_added_yearly")),
            whole(joined(year, _("Level in the group")), yearly(index, "value_added_level")),
        ]
    columns += [text(_("Monitored"), "rating.monitored"), doubts_column("rating.data_doubts")]
    return Table(_("League table"), map(_LeagueRow._make, rows), columns, _about(fit))


def capital_tables(
    fit: GroupFit, strategies: list[tuple[str, list[Any]]], compared: list[Rating]
) -> Tables:
    return {
        "strategies": lambda: _strategies(fit, strategies),
        "compared": lambda: _compared(fit, compared),
        "equation": lambda: equation_table(fit.fitted.parameters.surface, _about(fit)),
    }


def _strategies(fit: GroupFit, strategies: list[tuple[str, list[Any]]]) -> Table:
    rows = [
        (joined(volume, financing), cell or {})
        for volume, cells in strategies
        for financing, cell in zip(labels.FINANCINGS.values(), cells, strict=True)
    ]
    columns = [
        text(_("Strategy"), 0),
        whole(_("Companies"), lambda row: row[1].get("count", 0)),
        ratio(_("Actual rating"), lambda row: row[1].get("before")),
        ratio(_("Rating at the optimum"), lambda row: row[1].get("after")),
        text(_("Reason"), lambda row: _("no advice") if row[1].get("before") is None else ""),
    ]
    return Table(_("The twelve strategies"), rows, columns, _about(fit))


def _compared(fit: GroupFit, compared: list[Rating]) -> Table:
    assets, debts = (
        _("Advised change in current assets"),
        _("Advised change in current liabilities"),
    )
    columns = [
        *company_columns("company."),
        text(_("Filing period"), "filing_period"),
        text(_("Strategy"), lambda r: r.wc_strategy and labels.strategy_title(r.wc_strategy)),
        amount(joined(assets, _("in thousands")), "wc_current_assets_change"),
        percent(assets, "wc_current_assets_change_ratio"),
        amount(joined(debts, _("in thousands")), "wc_liabilities_change"),
        percent(debts, "wc_liabilities_change_ratio"),
        ratio(_("Actual rating"), "wc_rating_before"),
        ratio(_("Rating at the optimum"), "wc_rating_after"),
        titled(_("Reason"), "wc_reason", labels.REASONS),
        doubts_column(),
    ]
    return Table(_("Working capital"), compared, columns, _about(fit))
