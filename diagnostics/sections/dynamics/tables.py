"""Describes the table of a company's bottlenecks."""

from math import isfinite

from django.utils.translation import gettext as _

from companies.common.tables.description import Column, Table, joined, percent, ratio, text, whole
from companies.common.ui import formats
from companies.common.ui.inline import Badge
from diagnostics.dossier.dossier import Dossier
from diagnostics.sections.columns import figure, traced, why
from diagnostics.sections.dynamics.growth import Dynamics, Priority


def bottlenecks(dossier: Dossier) -> Table | None:
    method, catalogue = dossier.shared(Dynamics), dossier.methodology.catalogue
    if method.reason:
        return None

    def change(row: Priority) -> float:
        return float(method.rates[row.key][dossier.row]) - 1

    def remark(row: Priority) -> str:
        growth = "" if isfinite(change(row)) else row.growth
        return joined(why(row.before), why(row.now), growth, _advice(row), by="; ")

    def value_at(period: str, side: str) -> Column:
        values = ratio(period, lambda row: figure(row.key, getattr(row, side).value, catalogue))
        return values.shown(
            lambda row: traced(dossier, row.key, getattr(row, side), period),
            header=formats.period(period),
            is_minor=True,
        )

    columns = [
        whole(_("Place"), "place").shown(header="#"),
        text(_("Indicator"), lambda row: dossier.title(row.key)).shown(
            lambda row: (f"{dossier.title(row.key)} ", Badge(_advice(row), "crisis"))
        ),
        value_at(dossier.period_year_ago, "before"),
        value_at(dossier.period, "now"),
        percent(_("Change"), change).shown(lambda row: row.growth),
        ratio(_("Deviation"), "priority"),
        text(_("Remark"), remark).unshown(),
    ]
    return Table(_("Reference dynamics"), method.priorities(), columns)


def _advice(row: Priority) -> str:
    if not row.is_harmful:
        return ""
    return _("should be lower") if row.should_fall else _("should be higher")
