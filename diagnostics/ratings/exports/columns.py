"""Cells and columns that several tables of results share."""

from collections.abc import Mapping
from operator import attrgetter
from typing import Any

from django.utils.translation import gettext as _

from companies.common.tables.description import Column, Figure, Kind, ratio, text, whole
from diagnostics import labels
from diagnostics.methodology.current import page_methodology
from diagnostics.methods.contract import Measure
from diagnostics.methods.indicators.built_in import Indicator, Scale
from diagnostics.ratings.wording import Shown, title_of

_KINDS = {Scale.PERCENT: Kind.PERCENT, Scale.AMOUNT: Kind.AMOUNT, Scale.DAYS: Kind.WHOLE}


def kind_of(measure: Indicator | Measure) -> Kind:
    return _KINDS.get(measure.scale, Kind.RATIO)


def figure(key: str, value: float | None) -> Figure:
    """A value of an indicator of the methodology in force."""
    return Figure(value, kind_of(page_methodology().catalogue[key]))


def why(shown: Shown | None) -> str:
    """The words that the page shows in place of a number."""
    return "" if shown is None or shown.is_number else shown.text


def titled(header: str, path: str, titles: Mapping[Any, Any]) -> Column:
    """A column that gives a code in words."""
    code = attrgetter(path)
    return text(header, lambda row: titles.get(code(row)))


def indicator_columns() -> list[Column]:
    """For rows that have an indicator's `key`, and its value as `shown`."""
    return [
        text(_("Indicator"), lambda row: title_of(row.key)),
        ratio(_("Value"), lambda row: figure(row.key, row.shown.value)),
        text(_("Reason"), lambda row: why(row.shown)),
    ]


def crisis_columns(path: str) -> list[Column]:
    """`path` leads from a row to its rating, and ends with a dot."""
    return [
        titled(_("Crisis status"), f"{path}crisis_status", labels.STATUSES),
        whole(_("Checks passed"), f"{path}crisis_passed"),
        whole(_("Checks made"), f"{path}crisis_assessed"),
    ]
