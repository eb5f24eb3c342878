"""Advises one peer group's filings, from surfaces fitted to their value-added ratings."""

from typing import TYPE_CHECKING

import numpy as np

from companies.statements.frames import Floats, first_that_holds
from diagnostics.methods.contract import Columns
from diagnostics.methods.value_added.comparison import spreads
from diagnostics.methods.value_added.levels import level_of, yearly_rating
from diagnostics.methods.working_capital.advice import advise, own_surfaces, peer_surface
from diagnostics.methods.working_capital.surfaces import Surfaces

if TYPE_CHECKING:
    from diagnostics.methods.peers.group_diagnosis import GroupDiagnosis


def advise_group(group: "GroupDiagnosis") -> Columns:
    rating = group.results["value_added_rating"]
    surfaces, sample = _surfaces(group, rating)
    advice = advise(group.balances, rating, surfaces, group.methodology.working_capital)
    best = np.fmax(advice["wc_rating_after"], rating)
    level_after = level_of(yearly_rating(group.rows, best), *spreads(group))
    return advice | {
        "wc_sample": sample,
        "wc_level_after": np.where(advice["wc_reason"] == "", level_after, np.nan),
    }


def _surfaces(group: "GroupDiagnosis", rating: Floats) -> tuple[Surfaces, np.ndarray]:
    """Give each filing its company's own surface or else the group's, and say which it got."""
    rows, rules = group.rows, group.methodology.working_capital
    surfaces = own_surfaces(rows, group.balances, rating, rules)
    sample = first_that_holds({"own": ~np.isnan(surfaces.correlation)})
    for period, fitted in group.fitted.items():
        surface, source = (group.lendable.surface if fitted.lent_norms else None), "benchmark"
        if surface is None and group.has_peers:
            to_date = rows.in_fit & (rows.periods <= period)
            surface, source = peer_surface(group.balances, rating, to_date, rules), "peers"
        if surface:
            lacking = (rows.periods == period) & (sample == "")
            surfaces.put(lacking, surface)
            sample[lacking] = source
            group.keep(period, surface=surface)
    return surfaces, sample
