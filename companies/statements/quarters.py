"""Adds up single quarters' flows to the year to date, as the statutory forms give them."""

import numpy as np
import pandas as pd

from companies.statements.frames import Statements, net
from companies.statements.lines import LINES
from companies.statements.notices import Level, Notice
from companies.statements.notices import gettext_noop as _
from companies.statements.periods import QUARTERS_IN_YEAR

_OPENING_CASH, _CLOSING_CASH = "4450", "4500"
_GAP = _(
    "Its flows are for one quarter, but the quarter before is missing, so the year's are unknown."
)
_LATER = _(
    "The next quarter is already stored, and still includes the old flows. Import it again too."
)


def _own(statements: Statements) -> Statements:
    return statements.take(statements.filings["comparative_of"].to_numpy() == 0)


def to_year_to_date(
    statements: Statements, stored: Statements | None = None
) -> tuple[Statements, list[Notice]]:
    """Convert quarterly flows to year to date.

    `stored` has year-to-date filings that can supply the quarters before the first one given.
    """
    is_statutory = statements.filings["is_statutory"].to_numpy(dtype=bool)
    statutory = statements.take(is_statutory)
    quarters = _own(statements.take(~is_statutory))
    flows = [
        c for c in quarters.amounts if c in LINES and LINES[str(c)].is_flow and c != _CLOSING_CASH
    ]
    both = Statements.concat([quarters, _own(statutory), *([_own(stored)] if stored else [])])
    values = np.column_stack([both.line(str(code)) for code in flows] or [np.zeros(len(both))])
    usable = np.arange(len(both)) >= len(quarters)

    keys = pd.MultiIndex.from_frame(both.filings[["company", "period"]])
    first = np.flatnonzero(~keys.duplicated())
    companies, periods = quarters.filings["company"], quarters.filings["period"].to_numpy()

    def neighbour(step: int) -> np.ndarray:
        found = keys[first].get_indexer(pd.MultiIndex.from_arrays([companies, periods + step]))
        return np.where(found < 0, -1, first[found])

    before, after = neighbour(-1), neighbour(1)
    usable[: len(quarters)] = periods % QUARTERS_IN_YEAR == 0
    for quarter in range(1, QUARTERS_IN_YEAR):
        rows = np.flatnonzero(
            (periods % QUARTERS_IN_YEAR == quarter) & (before >= 0) & usable[before]
        )
        total = net(values[rows], values[before[rows]])
        values[rows] = np.where(
            np.array(flows or [""]) == _OPENING_CASH, values[before[rows]], total
        )
        usable[rows] = True

    good = usable[: len(quarters)]
    stale = good & (after >= len(quarters)) & (periods % QUARTERS_IN_YEAR < QUARTERS_IN_YEAR - 1)
    notices = [
        quarters.notice(at, Level.SKIPPED, "missing_quarter", _GAP)
        for at in np.flatnonzero(~good).tolist()
    ]
    notices += [
        quarters.notice(at, Level.WARNING, "later_quarter", _LATER)
        for at in np.flatnonzero(stale).tolist()
    ]
    summed = pd.DataFrame(values[: len(quarters), : len(flows)], columns=flows)
    whole = Statements(quarters.filings, quarters.amounts.drop(columns=flows).join(summed)).take(
        good
    )
    return Statements.concat([whole, statutory] if statutory else [whole]).in_order(), notices
