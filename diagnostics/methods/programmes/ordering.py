"""The order of companies that have the same score, by the rule that the programme states."""

from hashlib import sha256

import numpy as np

from companies.statements.frames import Floats, Positions
from diagnostics.methods.numerics import denoised
from diagnostics.methods.programmes.candidates import Candidates
from diagnostics.methods.programmes.terms import Terms, TieBreak


def in_order(terms: Terms, candidates: Candidates, rows: Positions, ranks: Floats) -> Positions:
    """Return positions in `rows`, sorted by rank, then by tie-break, and last by identifier."""
    order = np.argsort(ranks)
    places = ranks.astype(int)
    is_tied = np.bincount(places)[places[order]] > 1
    tied = order[is_tied]
    breaks = [key[rows[tied]] for key in _tie_keys(terms, candidates)]
    order[is_tied] = tied[np.lexsort([rows[tied], *reversed(breaks), ranks[tied]])]
    return order


def _tie_keys(terms: Terms, candidates: Candidates) -> list[np.ndarray]:
    """Return the tie-break's sort keys. Lower comes first, and NaN last."""
    match terms.tie_break:
        case TieBreak.CRITERIA:
            return [
                denoised(candidates.numbers(each.indicator)) * (1 if each.lower_is_better else -1)
                for each in sorted(terms.criteria, key=lambda each: -each.weight)
            ]
        case TieBreak.SMALLER_REVENUE:
            return [candidates.numbers("revenue")]
        case TieBreak.LARGER_REVENUE:
            return [-candidates.numbers("revenue")]
        case TieBreak.SMALLER_REQUEST:
            return [candidates.firms["requested"].to_numpy()]
        case TieBreak.LOT:
            tickets = (f"{terms.seed}:{company}" for company in candidates.firms["company"])
            return [np.array([sha256(ticket.encode()).hexdigest() for ticket in tickets])]
