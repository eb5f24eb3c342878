"""Checks filings for totals that do not add up, jumps in units, and restatements."""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from companies.statements.comparatives import Settled
from companies.statements.frames import Flags, Floats, Statements, name_flags
from companies.statements.identities import TOLERANCE, has_mismatch, mismatches
from companies.statements.notices import Level, Notice
from companies.statements.notices import gettext_noop as _
from companies.statements.periods import QUARTERS_IN_YEAR, period_code

MISMATCH, UNIT_JUMP, RESTATED, EARLIER = "total_mismatch", "unit_jump", "restated", "earlier_filing"
TITLES = {
    MISMATCH: _("some totals do not add up"),
    UNIT_JUMP: _("assets moved about a thousandfold, so the unit may be wrong"),
    RESTATED: _("a later filing restates it"),
    EARLIER: _("it rests on an earlier filing that is in doubt"),
}
# A wrong unit, on top of a threefold real change, still exceeds this.
_LEAST_JUMP = 300
_MAIN_LINES = ("1600", "1300", "1200", "1500", "2110", "2200", "2400", "4100")
_JUMP = _(
    "Assets are %(assets)s, against %(before)s for %(period)s. "
    "One of the two may be in the wrong unit."
)
_RESTATEMENT = _(
    "The filing for %(later)s restates line %(line)s from %(filed)s to %(restated)s. "
    "The original is used."
)


def doubts(settled: Settled) -> np.ndarray:
    """Return, for each filing, the keys of `TITLES` that apply, joined by spaces."""
    filings = settled.filings
    mismatch, jump = has_mismatch(filings), _jumps(filings)[0]
    restated = np.zeros(len(filings), dtype=bool)
    restated[settled.restated[_restated_lines(settled).any(axis=0)]] = True
    # Averages and trailing flows reach back a year.
    periods, company = filings.filings["period"], filings.filings["company"]
    last_doubt = periods.where(mismatch | jump).groupby(company).ffill().groupby(company).shift()
    earlier = (periods - last_doubt <= QUARTERS_IN_YEAR).to_numpy()
    return name_flags({MISMATCH: mismatch, UNIT_JUMP: jump, RESTATED: restated, EARLIER: earlier})


def doubt_notices(
    settled: Settled, wanted: Flags | None = None, news: Flags | None = None
) -> Iterator[Notice]:
    """Yield detailed warnings for the `wanted` filings, and the restatements that `news` marks."""
    filings = settled.filings
    wanted = np.ones(len(filings), dtype=bool) if wanted is None else wanted
    yield from mismatches(filings.take(wanted & has_mismatch(filings)))

    jumped, before, earlier = _jumps(filings)
    # Either side of a jump may be the wrong one, so it is reported for both.
    for at in np.flatnonzero(jumped & (wanted | np.roll(wanted, 1))).tolist():
        assets = {"assets": float(filings.line("1600")[at]), "before": float(before[at])}
        yield filings.notice(
            at, Level.WARNING, UNIT_JUMP, _JUMP, period=period_code(int(earlier[at])), **assets
        )

    differing, sources = (
        _restated_lines(settled),
        settled.restating.filings["comparative_of"].to_numpy(),
    )
    reported = wanted[settled.restated] | (False if news is None else news)
    for at in np.flatnonzero(differing.any(axis=0) & reported).tolist():
        line, row = _MAIN_LINES[differing[:, at].argmax()], int(settled.restated[at])
        amounts = {
            "restated": float(settled.restating.line(line)[at]),
            "filed": float(filings.line(line)[row]),
        }
        later = period_code(int(sources[at]))
        yield settled.restating.notice(
            at, Level.WARNING, RESTATED, _RESTATEMENT, later=later, line=line, **amounts
        )


def _jumps(statements: Statements) -> tuple[Flags, Floats, Floats]:
    """Flag jumps in assets since the last filing with any, and return its assets and period."""
    assets, company = statements.line("1600"), statements.filings["company"]
    known = pd.DataFrame({"assets": assets, "period": statements.filings["period"]})[assets > 0]
    before = known.groupby(company).shift().reindex(company.index)
    ratio = assets / before["assets"].to_numpy()
    jumped = (ratio >= _LEAST_JUMP) | (ratio <= 1 / _LEAST_JUMP)
    return jumped, before["assets"].to_numpy(), before["period"].to_numpy()


def _restated_lines(settled: Settled) -> np.ndarray:
    filed = (settled.filings.line(code)[settled.restated] for code in _MAIN_LINES)
    pairs = zip(_MAIN_LINES, filed, strict=True)
    return np.array([np.abs(settled.restating.line(code) - own) > TOLERANCE for code, own in pairs])
