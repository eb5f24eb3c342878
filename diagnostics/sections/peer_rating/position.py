"""Where a company stands among its peers, and which indicators put it there."""

from dataclasses import dataclass
from math import isnan

import numpy as np
from django.utils.translation import gettext as _

from diagnostics.dossier.dossier import Dossier
from diagnostics.labels import BLOCKS
from diagnostics.methods.peer_rating.rating import BLOCK_COLUMNS, clipped_values
from diagnostics.wording import Shown, format_value, show


@dataclass(frozen=True)
class BlockStanding:
    key: str
    title: str
    rating: float | None
    risk_class: int | None
    rank: int | None


@dataclass(frozen=True)
class IndicatorStanding:
    """One indicator against the group's.

    `share` is of the group's best, as are the percentages `reach` and `median_reach`.
    """

    key: str
    title: str
    shown: Shown
    remark: str
    median: str
    best: str
    share: float
    median_reach: int

    @property
    def reach(self) -> int:
        return round(100 * self.share)


def block_standings(dossier: Dossier) -> list[BlockStanding]:
    rating = dossier.rating
    return [
        BlockStanding(key, str(BLOCKS[key]), *(getattr(rating, n) for n in vars(columns).values()))
        for key, columns in (BLOCK_COLUMNS.items() if rating else ())
    ]


def indicator_standings(dossier: Dossier) -> list[IndicatorStanding]:
    if dossier.group_fit is None or not dossier.group_fit.fit.caps:
        return []
    fit, history, row = dossier.group_fit.fit, dossier.history, dossier.row
    standings = []
    for key, clipped in clipped_values(history.indicators, fit).items():
        indicator = dossier.methodology.catalogue[key]
        value, counted = history.indicators[key].iloc[row], clipped[row]
        as_counted = {"value": format_value(indicator, counted)}
        remark = _("counted as %(value)s") % as_counted if value != counted else ""
        standings.append(
            IndicatorStanding(
                key,
                dossier.title(key),
                show(indicator, value, history.trailing, row),
                _("the median is used") if isnan(value) else remark,
                format_value(indicator, fit.medians[key]),
                format_value(indicator, fit.best(key)),
                float(1 - fit.shortfall(key, clipped)[row]),
                round(100 * (1 - fit.shortfall(key, np.array([fit.medians[key]]))[0])),
            )
        )
    return standings


def quartile_standings(dossier: Dossier) -> list[tuple[str, Shown, list[str]]]:
    """List each indicator with its group's quartiles, for a confined member.

    They replace the group's best, which can be a sibling's own figure.
    """
    history, row, standings = dossier.history, dossier.row, []
    for key in dossier.methodology.peers.indicators:
        indicator = dossier.methodology.catalogue[key]
        if quartiles := dossier.group_fit.quartiles(key) if dossier.group_fit else []:
            shown = show(indicator, history.indicators[key].iloc[row], history.trailing, row)
            standings.append((key, shown, [format_value(indicator, q) for q in quartiles]))
    return standings
