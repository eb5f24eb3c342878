"""Cells and columns that several tables of results share."""

from collections.abc import Callable, Mapping
from operator import attrgetter
from typing import Any

from django.utils.translation import gettext as _

from companies.common.tables.description import (
    Column,
    Figure,
    Kind,
    ratio,
    text,
    whole,
)
from companies.common.ui.inline import Cell, Link
from diagnostics import labels
from diagnostics.dossier.dossier import Dossier
from diagnostics.methods.contract import Measure
from diagnostics.methods.indicators.built_in import INDICATORS, Indicator, Scale
from diagnostics.sections.phrases import value
from diagnostics.wording import Shown, title_in

_KINDS = {Scale.PERCENT: Kind.PERCENT, Scale.AMOUNT: Kind.AMOUNT, Scale.DAYS: Kind.WHOLE}


def kind_of(measure: Indicator | Measure) -> Kind:
    return _KINDS.get(measure.scale, Kind.RATIO)


def figure(
    key: str, value: float | None, catalogue: Mapping[str, Indicator] = INDICATORS
) -> Figure:
    """Give an indicator's value the number format of its scale."""
    return Figure(value, kind_of(catalogue[key]))


def traced(dossier: Dossier, key: str, shown: Shown, period: str = "") -> Link:
    """Show a value as a link to how it was computed."""
    query = {"period": period or dossier.period}
    return Link(value(shown), "indicator", (dossier.company.pk, key), query, opens_dialog=True)


def why(shown: Shown | None) -> str:
    """Return the words that the page shows in place of a number."""
    return "" if shown is None or shown.is_number else shown.text


def titled(header: str, path: str, titles: Mapping[Any, Any]) -> Column:
    """Make a column that gives a code in words."""
    code = attrgetter(path)
    return text(header, lambda row: titles.get(code(row)))


def indicator_columns(
    catalogue: Mapping[str, Indicator] = INDICATORS,
    cell: Callable[[Any], Cell] = lambda row: value(row.shown),
    width: float = 0,
) -> list[Column]:
    """Describe rows that have an indicator's `key`, and its value as `shown`."""
    return [
        text(_("Indicator"), lambda row: title_in(catalogue, row.key)),
        ratio(_("Value"), lambda row: figure(row.key, row.shown.value, catalogue)).shown(
            cell, width=width
        ),
        text(_("Reason"), lambda row: why(row.shown)).unshown(),
    ]


def crisis_columns(path: str) -> list[Column]:
    """Make the crisis test's columns.

    `path` leads from a row to its rating, and ends with a dot.
    """
    return [
        titled(_("Crisis status"), f"{path}crisis_status", labels.STATUSES),
        whole(_("Checks passed"), f"{path}crisis_passed"),
        whole(_("Checks made"), f"{path}crisis_assessed"),
    ]


def quartile(dossier: Dossier, key: str, index: int) -> Figure:
    """Return one of an indicator's three quartiles in the company's group."""
    quartiles = dossier.group_fit.quartiles(key) if dossier.group_fit else []
    return figure(key, quartiles[index] if quartiles else None, dossier.methodology.catalogue)
