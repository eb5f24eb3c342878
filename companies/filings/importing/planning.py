"""Plans what an import would store. It writes nothing, so a preview can use it too."""

from dataclasses import dataclass
from datetime import datetime
from itertools import islice

import numpy as np
import pandas as pd

from companies.common.db.bulk import id_batches, select_frame
from companies.filings.importing.carry_forward import with_earlier_parts
from companies.filings.indicators import importable_indicators
from companies.filings.loading import current_filings, load_as_filed
from companies.filings.models import Company, Filing, FilingPeriod, Import
from companies.readers.options import Flows
from companies.statements.checks import doubt_notices
from companies.statements.comparatives import is_filing, settle
from companies.statements.frames import SLOT, Flags, Statements, is_among
from companies.statements.lines import Form
from companies.statements.notices import Level, Notice
from companies.statements.notices import gettext_noop as _
from companies.statements.periods import period_from_code
from companies.statements.quarters import to_year_to_date

MOST_DOUBTS = 100_000
# A longer list takes more time to send than all the companies take to read.
_MOST_ASKED_BY_NAME = 10_000

_MORE_DOUBTS = _("Only %(count)s warnings are listed. Each filing's page shows all of its own.")
_OWN_FILING_KEPT = _("The company is monitored, so a file of peers does not replace its filing.")
_OLDER_CORRECTION = _("A later correction of this filing is already stored, and is kept.")
_TYPED_SINCE = _(
    "This filing was typed by hand after the file was sent, and the typed one is kept."
)
_CLOSED = _("The period is closed, so its filings cannot change.")
_PROMOTED = _("Peers that become monitored: %(count)s.")
_NOT_DEMOTED = _("Companies that were already monitored, and stay so: %(count)s.")
_CARRIED = _("Filings that keep notes or forms from their previous revision: %(count)s.")
_FILLED = _("Periods with no filing of their own, filled from comparative columns: %(count)s.")


@dataclass(frozen=True)
class Plan:
    """What an import would store. `chosen` marks the rows to write.

    `previous` is the row of each one's previous revision in `stored`, or -1.
    """

    statements: Statements
    companies: pd.DataFrame
    stored: Statements
    previous: np.ndarray
    chosen: Flags
    repeated: Flags
    counts: dict[str, int]
    notices: list[Notice]


def find_companies(identifiers: list[str]) -> pd.DataFrame:
    fields = ("id", "identifier", "name", "name_is_typed", "monitored", "is_listed")
    rows = Company.objects.all()
    if len(identifiers) <= _MOST_ASKED_BY_NAME:
        rows = rows.filter(identifier__in=identifiers)
    found = select_frame(rows, **{name: name for name in fields}).set_index("identifier")
    return found[is_among(found.index, pd.Index(identifiers))].astype(
        dict.fromkeys(fields[3:], "bool")
    )


def make_plan(
    statements: Statements,
    monitored: bool,
    flows: Flows = Flows.YEAR_TO_DATE,
    is_whole: bool = False,
    accepted_at: datetime | None = None,
) -> Plan:
    """Compare statements with the stored filings, and plan which to write.

    A filing that `is_whole` keeps nothing of its previous revision. One from a file does not
    replace what was typed after the file's `accepted_at`.
    """
    companies = find_companies(statements.filings["company"].unique().tolist())
    stored = _load_stored(companies["id"].tolist())
    notices: list[Notice] = []
    if flows is Flows.QUARTER:
        statements, notices = to_year_to_date(statements, stored)
    previous = _positions(statements.filings, stored.filings, SLOT)
    carried = np.zeros(len(statements), dtype=bool)
    if not is_whole:
        lasting = [key for key, each in importable_indicators().items() if each.is_own]
        statements, carried = with_earlier_parts(
            statements, stored, _inheritance_sources(statements, stored, previous), lasting
        )

    listed = companies[companies["is_listed"]]
    is_new, differs = previous < 0, _differs(statements, stored, previous)
    is_own = statements.filings["comparative_of"].to_numpy() == 0
    is_monitored = is_among(statements.filings["company"], listed.index[listed["monitored"]])
    correction = statements.filings["correction"].to_numpy()
    stored_correction = np.append(stored.filings["correction"].to_numpy(), -1)[previous]
    refused = {
        ("closed", _CLOSED): (is_new | differs) & _would_change_a_closed_period(statements, stored),
        ("own_filing_kept", _OWN_FILING_KEPT): differs & is_monitored & (not monitored),
        ("corrected", _OLDER_CORRECTION): differs
        & (correction >= 0)
        & (correction < stored_correction),
        ("typed_since", _TYPED_SINCE): differs
        & np.isin(previous, _typed_since(accepted_at, stored)),
    }
    accepted = np.ones(len(statements), dtype=bool)
    for reason, rows in refused.items():
        reported = np.flatnonzero(rows & is_own & accepted).tolist()
        notices += [statements.notice(at, Level.SKIPPED, *reason) for at in reported]
        accepted &= ~rows

    in_use, doubts = _check(statements, stored, previous, accepted)
    chosen = (is_new | differs) & accepted
    other_role = int((listed["monitored"] != monitored).sum())
    remarks = {
        ("roles", _PROMOTED if monitored else _NOT_DEMOTED): other_role,
        ("carried", _CARRIED): int((carried & chosen).sum()),
        ("comparatives", _FILLED): int((in_use & ~is_own).sum()),
    }
    notices += [Notice(Level.INFO, *remark, {"count": n}) for remark, n in remarks.items() if n]
    counts = {
        "added": int((in_use & is_new).sum()),
        "changed": int((in_use & differs).sum()),
        "unchanged": int((in_use & ~chosen).sum()),
        "new_companies": int(
            (~is_among(statements.filings["company"].drop_duplicates(), listed.index)).sum()
        ),
    }
    repeated = ~is_new & ~differs
    return Plan(
        statements, companies, stored, previous, chosen, repeated, counts, [*notices, *doubts]
    )


def _load_stored(company_ids: list[int]) -> Statements:
    batched = [current_filings().filter(company__in=batch) for batch in id_batches(company_ids)]
    return Statements.concat([load_as_filed(rows) for rows in batched or [Filing.objects.none()]])


def _typed_since(moment: datetime | None, stored: Statements) -> np.ndarray:
    """Return the rows of `stored` that were entered by hand after `moment`."""
    if moment is None:
        return np.arange(0)
    entries = Import.objects.filter(file_count=0, accepted_at__gt=moment)
    typed = current_filings().filter(source__in=list(entries)).values_list("pk", flat=True)
    return np.flatnonzero(stored.filings["filing_id"].isin(list(typed)))


def _positions(filings: pd.DataFrame, among: pd.DataFrame, key: list[str]) -> np.ndarray:
    return pd.MultiIndex.from_frame(among[key]).get_indexer(pd.MultiIndex.from_frame(filings[key]))


def _would_change_a_closed_period(statements: Statements, stored: Statements) -> Flags:
    """Flag the rows that would change a closed period. A comparative beside its filing does not."""
    filings = statements.filings
    closed = filings["period"].isin(map(period_from_code, FilingPeriod.closed_codes())).to_numpy()
    if not closed.any():
        return closed
    is_own = filings["comparative_of"].to_numpy() == 0
    has_own = _positions(filings.assign(comparative_of=0), stored.filings, SLOT) >= 0
    return closed & (is_own | (is_filing(statements) & ~has_own))


def _inheritance_sources(
    statements: Statements, stored: Statements, previous: np.ndarray
) -> np.ndarray:
    """Return the stored row that each own filing inherits from, or -1.

    Bare notes also inherit from a comparative that is in use.
    """
    is_own = statements.filings["comparative_of"].to_numpy() == 0
    alone = (previous < 0) & ~statements.has(Form.BALANCE) & ~statements.has(Form.PROFIT_AND_LOSS)
    if alone.any():
        whole = stored.filings[is_filing(stored)].sort_values(SLOT).drop_duplicates(SLOT[:2])
        filling = np.append(whole.index, -1)[_positions(statements.filings, whole, SLOT[:2])]
        previous = np.where(alone, filling, previous)
    return np.where(is_own, previous, -1)


def _differs(statements: Statements, stored: Statements, previous: np.ndarray) -> Flags:
    again = np.flatnonzero(previous >= 0)
    new, old = statements.take(again), stored.take(previous[again])
    same = np.ones(len(again), dtype=bool)
    for column in ("industry", "edition", "simplified"):
        same &= new.filings[column].to_numpy() == old.filings[column].to_numpy()
    for key in {*new.amounts.columns, *old.amounts.columns}:
        same &= np.isclose(new.line(key), old.line(key), rtol=1e-13, atol=0, equal_nan=True)
    differs = np.zeros(len(statements), dtype=bool)
    differs[again] = ~same
    return differs


def _check(
    statements: Statements, stored: Statements, previous: np.ndarray, accepted: Flags
) -> tuple[Flags, list[Notice]]:
    """Return which rows would be rated, and their warnings, once merged with the stored ones."""
    new = Statements(
        statements.filings.assign(position=np.arange(len(statements))), statements.amounts
    )
    parts = [new.take(accepted)]
    if len(stored):
        staying = np.delete(np.arange(len(stored)), previous[accepted & (previous >= 0)])
        parts.append(Statements(stored.filings.assign(position=-1), stored.amounts).take(staying))
    settled = settle(Statements.concat(parts))
    positions = settled.filings.filings["position"].to_numpy()
    news = settled.restating.filings["position"].to_numpy() >= 0
    in_use = np.zeros(len(statements), dtype=bool)
    in_use[positions[positions >= 0]] = True
    doubts = list(islice(doubt_notices(settled, positions >= 0, news), MOST_DOUBTS + 1))
    if len(doubts) > MOST_DOUBTS:
        doubts[-1] = Notice(Level.INFO, "more_doubts", _MORE_DOUBTS, {"count": MOST_DOUBTS})
    return in_use, doubts
