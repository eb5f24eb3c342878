"""Putting what was read beside what is stored. Nothing is overwritten."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from companies.filings.loading import current_filings, load_as_filed
from companies.filings.models import Company, Filing, FilingPeriod, Import
from companies.filings.models.companies import search_text
from companies.filings.packing import pack
from companies.organisations.bulk import batches, insert_frame, select_frame
from companies.statements.frames import Flags, Statements, with_latest_names
from companies.statements.notices import Level, Notice
from companies.statements.notices import gettext_noop as _
from companies.statements.periods import period_code

_OWN_FILING_KEPT = _("The company is monitored, so a file of peers does not replace its filing.")
_PROMOTED = _("Peers that this file made monitored: %(count)s.")
_NOT_DEMOTED = _("Companies that were already monitored, and stay so: %(count)s.")


@dataclass(frozen=True)
class Stored:
    added: int
    changed: int
    unchanged: int
    new_companies: int
    company_ids: list[int]
    notices: list[Notice]


def store(statements: Statements, source: Import) -> Stored:
    """Call in a transaction that holds the organisation's lock. `statements` must be in order."""
    latest = with_latest_names(statements.filings).drop_duplicates("company", keep="last")
    companies = _find_or_add_companies(latest.set_index("company"), source.monitored)
    filings = statements.filings.join(companies[["id", "monitored"]], on="company")
    known = companies[~companies["is_new"]]
    stored = _load_stored(known["id"].tolist())

    previous = _previous_positions(filings, stored.filings)
    is_new = previous < 0
    differs = _differs(statements, stored, previous)
    protected = differs & filings["monitored"].to_numpy(bool) & (not source.monitored)
    replaced = differs & ~protected
    _write(Statements(filings, statements.amounts), stored, previous, is_new | replaced, source)
    _rename(known, latest.set_index("company"), stored.filings)

    other_role = known["id"][known["monitored"] != source.monitored].tolist()
    promoted = other_role if source.monitored else []
    for batch in batches(promoted):
        Company.objects.filter(pk__in=batch).update(monitored=True)
    notices = [_own_filing_kept(statements, at) for at in np.flatnonzero(protected).tolist()]
    if other_role:
        template = _PROMOTED if source.monitored else _NOT_DEMOTED
        notices.append(Notice(Level.INFO, "roles", template, {"count": len(other_role)}))
    return Stored(
        added=int(is_new.sum()),
        changed=int(replaced.sum()),
        unchanged=int((~is_new & ~differs).sum()),
        new_companies=len(companies) - len(known),
        company_ids=sorted({*filings["id"][is_new | replaced].tolist(), *promoted}),
        notices=notices,
    )


def _select_companies(identifiers: list[str]) -> pd.DataFrame:
    fields = {name: name for name in ("id", "identifier", "name", "name_is_typed", "monitored")}
    found = (Company.objects.filter(identifier__in=batch) for batch in batches(identifiers))
    return pd.concat(select_frame(rows, **fields) for rows in found).set_index("identifier")


def _find_or_add_companies(latest: pd.DataFrame, monitored: bool) -> pd.DataFrame:
    identifiers = latest.index.tolist()
    new = latest["name"].drop(_select_companies(identifiers).index)
    rows = {
        "identifier": new.index,
        "name": new.to_numpy(),
        "search_text": [search_text(*pair) for pair in zip(new.index, new, strict=True)],
        "name_is_typed": False,
        "monitored": monitored,
        "assigned_industry": "",
        "assigned_edition": 0,
    }
    insert_frame(Company, pd.DataFrame(rows))
    companies = _select_companies(identifiers)
    return companies.assign(is_new=companies.index.isin(new.index))


def _load_stored(company_ids: list[int]) -> Statements:
    batched = [current_filings().filter(company__in=batch) for batch in batches(company_ids)]
    return Statements.concat([load_as_filed(rows) for rows in batched or [Filing.objects.none()]])


def _previous_positions(filings: pd.DataFrame, stored: pd.DataFrame) -> np.ndarray:
    """Where in `stored` each filing's current revision is, or -1."""
    key = ["company", "period"]
    return pd.MultiIndex.from_frame(stored[key]).get_indexer(pd.MultiIndex.from_frame(filings[key]))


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


def _write(
    statements: Statements, stored: Statements, previous: np.ndarray, chosen: Flags, source: Import
) -> None:
    if not chosen.any():
        return
    statements, previous = statements.take(chosen), previous[chosen]
    superseded = stored.filings.iloc[previous[previous >= 0]]
    for batch in batches(superseded["filing_id"].tolist()):
        Filing.objects.filter(pk__in=batch).update(is_current=False)
    revisions = np.ones(len(statements), dtype=int)
    revisions[previous >= 0] += superseded["revision"].to_numpy(dtype=int)

    filings = statements.filings
    period_ids = {
        period: FilingPeriod.objects.get_or_create(code=period_code(period))[0].pk
        for period in filings["period"].unique().tolist()
    }
    layout, packed = pack(statements.amounts)
    rows = filings[["sheet", "row", "industry", "edition", "simplified", "derived"]].assign(
        company_id=filings["id"],
        period_id=filings["period"].map(period_ids),
        revision=revisions,
        is_current=True,
        source_id=source.pk,
        layout_id=layout.pk,
        amounts=pd.Series(packed, dtype=object),
    )
    insert_frame(Filing, rows)


def _rename(known: pd.DataFrame, latest: pd.DataFrame, stored: pd.DataFrame) -> None:
    """Follow a change of name, unless the file is older than the company's latest filing."""
    offered = latest.loc[known.index]
    newest_stored = stored.groupby("company")["period"].max().reindex(known.index, fill_value=0)
    renamed = (offered["name"] != "") & (offered["name"] != known["name"])
    renamed &= ~known["name_is_typed"] & (
        (offered["period"] >= newest_stored) | (known["name"] == "")
    )
    companies = [
        Company(pk=pk, name=name, search_text=search_text(identifier, name))
        for identifier, pk, name in zip(
            known.index[renamed], known["id"][renamed], offered["name"][renamed], strict=True
        )
    ]
    Company.objects.bulk_update(companies, ["name", "search_text"], batch_size=200)


def _own_filing_kept(statements: Statements, position: int) -> Notice:
    return statements.notice(position, Level.SKIPPED, "own_filing_kept", _OWN_FILING_KEPT)
