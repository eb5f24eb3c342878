"""Describes the table of a company's indicators against its peers'."""

from typing import NamedTuple

from django.utils.translation import gettext as _

from companies.common.tables.description import Column, Table, percent, ratio, text
from companies.common.ui.inline import Bar, Cell, Muted, Remark
from diagnostics.dossier.dossier import Dossier
from diagnostics.methods.peer_rating.fit import PeerFit
from diagnostics.sections.columns import figure, indicator_columns, quartile, traced
from diagnostics.sections.peer_rating.position import (
    IndicatorStanding,
    indicator_standings,
    quartile_standings,
)
from diagnostics.wording import Shown


class _Quartiles(NamedTuple):
    key: str
    shown: Shown
    spelled: list[str]


def peers(dossier: Dossier) -> Table | None:
    stored, rating = dossier.group_fit, dossier.rating
    if not (stored and rating) or (rating.peer_reason and not stored.fitted.lent_peers):
        return None
    # The group's best can be a sibling's own figure.
    return _quartiles(dossier) if dossier.is_confined else _shares_of_the_best(dossier, stored.fit)


def _shares_of_the_best(dossier: Dossier, fit: PeerFit) -> Table:
    catalogue = dossier.methodology.catalogue

    def counted(row: IndicatorStanding) -> Cell:
        return traced(dossier, row.key, row.shown), Remark(row.remark)

    def bar(row: IndicatorStanding) -> Cell:
        return Bar(row.reach / 100, tick=row.median_reach / 100)

    columns = [
        *indicator_columns(catalogue, counted, width=32),
        text(_("Remark"), "remark").unshown(),
        percent(_("Share of the best"), "share").shown(bar, width=29, is_right=False),
        ratio(_("Median"), lambda row: figure(row.key, fit.medians[row.key], catalogue)).shown(
            lambda row: Muted(row.median), width=17, is_minor=True
        ),
        ratio(_("Best"), lambda row: figure(row.key, fit.best(row.key), catalogue)).shown(
            lambda row: Muted(row.best), width=16, is_minor=True
        ),
    ]
    return Table(_("Among peers"), indicator_standings(dossier), columns)


def _quartiles(dossier: Dossier) -> Table:
    def column(index: int, header: str) -> Column:
        values = ratio(header, lambda row: quartile(dossier, row.key, index))
        return values.shown(lambda row: Muted(row.spelled[index]))

    catalogue, headers = (
        dossier.methodology.catalogue,
        (_("Lower quartile"), _("Median"), _("Upper quartile")),
    )
    columns = [
        *indicator_columns(catalogue, lambda row: traced(dossier, row.key, row.shown), width=40),
        *(column(index, header) for index, header in enumerate(headers)),
    ]
    rows = [_Quartiles(*standing) for standing in quartile_standings(dossier)]
    return Table(_("Among peers"), rows, columns)
