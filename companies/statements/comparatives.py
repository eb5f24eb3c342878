"""Comparative columns fill a period that has no filing of its own, and never replace one."""

from dataclasses import dataclass

import numpy as np

from companies.statements.frames import Flags, Statements
from companies.statements.lines import Form


@dataclass(frozen=True)
class Settled:
    """Statements split by role. `filings` are rated; lone balances and flows `support` them.

    `restating` is the comparatives of periods that have a filing; `restated` is that one's row.
    """

    filings: Statements
    support: Statements
    restating: Statements
    restated: np.ndarray


def is_filing(statements: Statements) -> Flags:
    """Flag the rows that can be rated. A lone opening balance or last year's flows cannot."""
    is_own = statements.filings["comparative_of"].to_numpy() == 0
    if is_own.all():
        return is_own
    return is_own | (statements.has(Form.BALANCE) & statements.has(Form.PROFIT_AND_LOSS))


def settle(statements: Statements) -> Settled:
    """Choose one filing per period: its own, else a whole comparative, the earliest filed first."""
    statements = statements.in_order()
    filings, whole = statements.filings, is_filing(statements)
    if not filings["comparative_of"].any():
        nothing = np.array([], dtype=int)
        return Settled(statements, statements.take(nothing), statements.take(nothing), nothing)
    ranked = filings.assign(partial=~whole).sort_values(
        ["company", "period", "partial", "comparative_of"]
    )
    order, beaten = ranked.index.to_numpy(), ranked.duplicated(["company", "period"]).to_numpy()
    winners = order[~beaten]
    winner_of = np.cumsum(~beaten) - 1
    rated = whole[winners]
    of_a_filing = beaten & rated[winner_of]
    return Settled(
        statements.take(winners[rated]),
        statements.take(winners[~rated]),
        statements.take(order[of_a_filing]),
        (np.cumsum(rated) - 1)[winner_of[of_a_filing]],
    )
