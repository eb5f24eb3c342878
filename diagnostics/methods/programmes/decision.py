"""A programme's result, from its rules, its candidates and the committee's overrides."""

from collections.abc import Sequence
from dataclasses import dataclass
from enum import StrEnum

import numpy as np
import pandas as pd

from companies.statements.frames import Flags, Floats, Positions, rows_by
from diagnostics.methods.numerics import competition_ranks
from diagnostics.methods.peers.groups import NO_GROUP
from diagnostics.methods.programmes.allocation import Fund
from diagnostics.methods.programmes.candidates import Candidates, exclusions
from diagnostics.methods.programmes.cut_offs import cut_offs
from diagnostics.methods.programmes.ordering import in_order
from diagnostics.methods.programmes.scoring import (
    Fences,
    distance_from_best,
    scale,
    score_of,
    shortfalls,
)
from diagnostics.methods.programmes.stability import simulate, varied_weights
from diagnostics.methods.programmes.terms import Override, Scaling, Terms


class Outcome(StrEnum):
    SELECTED = "selected"
    SELECTED_BY_OVERRIDE = "selected_by_override"
    BELOW_LINE = "below_line"
    OVER_QUOTA = "over_quota"
    DISPLACED = "displaced"
    REFUSED_BY_OVERRIDE = "refused_by_override"
    EXCLUDED = "excluded"


WINNING = (Outcome.SELECTED, Outcome.SELECTED_BY_OVERRIDE)


@dataclass(frozen=True)
class Decision:
    """A programme's result, in frames with the candidates' rows. What the excluded lack is NaN.

    `standings` has `outcome`, `exclusion`, `position` (in the ranking, with ties settled), `rank`,
    `score`, `cut_off`, `tied` (1 or 0), `best_rank`, `worst_rank` and `share_selected`. `scaled`
    has a column for each criterion.
    """

    standings: pd.DataFrame
    scaled: pd.DataFrame
    fences: dict[str, dict[str, Fences]]


def decide(terms: Terms, candidates: Candidates, overrides: Sequence[Override] = ()) -> Decision:
    reasons = exclusions(terms, candidates)
    eligible = np.flatnonzero(reasons == "")
    scaled, fences = _scale(terms, candidates, eligible)
    distance = distance_from_best(scaled, terms.shares)
    ranks = competition_ranks(distance)
    order = in_order(terms, candidates, eligible, ranks)
    ranked, scaled, scores = eligible[order], scaled[:, order], score_of(distance[order])

    selected, refused = overridden(candidates, overrides)
    whole = Fund.of(terms, candidates)
    fund = whole.after(selected, refused).among(ranked)
    competes = ~(selected | refused)[ranked]
    outcomes = _outcomes(fund, whole.among(ranked), competes)
    lines, tied = cut_offs(fund, scores, competes)
    stability = simulate(shortfalls(scaled), varied_weights(terms.shares, terms.seed), fund)
    columns = {
        "outcome": outcomes,
        "position": np.arange(1.0, len(ranked) + 1),
        "rank": ranks[order],
        "score": scores,
        "cut_off": lines,
        "tied": tied.astype(float),
        "best_rank": np.minimum(stability.best_rank, ranks[order]),
        "worst_rank": np.maximum(stability.worst_rank, ranks[order]),
        "share_selected": np.where(competes, stability.share_selected, np.nan),
    }
    standings = pd.DataFrame(columns, index=ranked).reindex(candidates.firms.index)
    standings["outcome"] = np.select(
        [selected, refused, reasons != ""],
        [Outcome.SELECTED_BY_OVERRIDE, Outcome.REFUSED_BY_OVERRIDE, Outcome.EXCLUDED],
        standings["outcome"].to_numpy(dtype=object),
    )
    standings = standings.assign(exclusion=reasons).astype({"outcome": "str", "exclusion": "str"})
    by_criterion = pd.DataFrame(scaled.T, ranked, [each.indicator for each in terms.criteria])
    return Decision(standings, by_criterion.reindex(standings.index), fences)


def overridden(candidates: Candidates, overrides: Sequence[Override]) -> tuple[Flags, Flags]:
    """Flag the companies that the committee selected, and those that it refused."""
    selected, refused = (
        candidates.firms["company"].isin([o.company for o in overrides if o.selected == choice])
        for choice in (True, False)
    )
    return selected.to_numpy(), refused.to_numpy()


def _scale(
    terms: Terms, candidates: Candidates, rows: Positions
) -> tuple[Floats, dict[str, dict[str, Fences]]]:
    groups = {}
    if terms.scaling == Scaling.INDUSTRY:
        groups = rows_by(candidates.firms.iloc[rows], "group")
        groups.pop(NO_GROUP, None)
    scaled, fences = np.empty((len(terms.criteria), len(rows))), {}
    for index, each in enumerate(terms.criteria):
        values = candidates.numbers(each.indicator)[rows]
        scaled[index], fences[each.indicator] = scale(values, each.lower_is_better, groups)
    return scaled, fences


def _outcomes(fund: Fund, before_overrides: Fund, competes: Flags) -> np.ndarray:
    """Return the outcomes in ranking order, with "" where the committee decided."""
    order = np.arange(len(competes))
    served, stop = fund.serve(order)
    outcomes = np.full(len(order), Outcome.BELOW_LINE.value, dtype=object)
    outcomes[:stop] = Outcome.OVER_QUOTA.value
    outcomes[before_overrides.winners(order)] = Outcome.DISPLACED.value
    outcomes[served] = Outcome.SELECTED.value
    return np.where(competes, outcomes, "")
