"""Writes the filings that a plan chose, as new revisions. Nothing is overwritten."""

import numpy as np
import pandas as pd
from django.db.models import Max

from companies.common.db.bulk import batches, id_batches, select_frame
from companies.filings.importing.planning import Plan
from companies.filings.models import Company, Filing, FilingPeriod, Import, Repetition
from companies.filings.models.companies import search_text
from companies.filings.packing import pack
from companies.organisations.bulk import insert_frame
from companies.statements.comparatives import is_filing
from companies.statements.frames import Flags, Statements, is_among, with_latest_names
from companies.statements.lines import LINES, Form
from companies.statements.periods import period_code

_COPIED = [
    "file",
    "sheet",
    "row",
    "industry",
    "edition",
    "simplified",
    "derived",
    "comparative_of",
    "correction",
]


def store(plan: Plan, source: Import) -> list[int]:
    """Store a plan, note its side effects in `source`, and return the company ids to re-rate.

    Call it in the transaction that made the plan, under the organisation's lock.
    """
    named = with_latest_names(plan.statements.filings)
    latest = named.drop_duplicates("company", keep="last").set_index("company")
    known = plan.companies[is_among(plan.companies.index, latest.index)]
    # Peers get neighbouring ids, so that a group's rows lie together in each table and index.
    new = latest[["name", "industry"]].drop(known.index).sort_values("industry", kind="stable")
    ids = pd.concat([known["id"], _add_companies(new["name"], source.monitored)])

    returning = known["id"][~known["is_listed"]].tolist()
    promoted = known["id"][known["is_listed"] & ~known["monitored"] & source.monitored].tolist()
    for batch in batches(returning + promoted):
        Company.objects.filter(pk__in=batch).update(monitored=source.monitored, is_listed=True)
    source.effects = {"promoted": promoted, "renamed": _rename(known, latest, plan.stored.filings)}

    company_ids = named["company"].map(ids)[plan.chosen]
    if plan.chosen.any():
        _write(plan, company_ids.to_numpy(dtype=int), source)
    repeated = plan.statements.filings.loc[plan.repeated, ["file", "sheet", "row"]]
    originals = plan.stored.filings["filing_id"].to_numpy()[plan.previous[plan.repeated]]
    insert_frame(Repetition, repeated.assign(filing_id=originals, source_id=source.pk))
    return sorted({*company_ids.tolist(), *promoted})


def _add_companies(names: pd.Series, monitored: bool) -> pd.Series:
    """Insert the companies, and return their ids by identifier."""
    if names.empty:
        return pd.Series(index=names.index, dtype=int)
    last = Company.objects.aggregate(last=Max("pk", default=0))["last"]
    rows = {
        "identifier": names.index,
        "name": names.to_numpy(),
        "search_text": [
            search_text(*pair) for pair in zip(names.index.tolist(), names.tolist(), strict=True)
        ],
        "monitored": monitored,
        "name_is_typed": False,
        "is_typed": False,
        "is_listed": True,
        "assigned_industry": "",
        "assigned_edition": 0,
    }
    insert_frame(Company, pd.DataFrame(rows))
    added = select_frame(Company.objects.filter(pk__gt=last), identifier="identifier", id="pk")
    return added.set_index("identifier")["id"]


def _write(plan: Plan, company_ids: np.ndarray, source: Import) -> None:
    statements, previous = plan.statements.take(plan.chosen), plan.previous[plan.chosen]
    superseded = plan.stored.filings["filing_id"].iloc[previous[previous >= 0]]
    for batch in batches(superseded.tolist()):
        Filing.objects.filter(pk__in=batch).update(is_current=False)

    filings = statements.filings
    period_ids = {
        period: FilingPeriod.objects.get_or_create(code=period_code(period))[0].pk
        for period in filings["period"].unique().tolist()
    }
    layout, packed = pack(statements.amounts)
    rows = filings[_COPIED].assign(
        company_id=company_ids,
        period_id=filings["period"].map(period_ids),
        is_current=True,
        is_rated=is_filing(statements),
        is_bare=_is_bare(statements),
        source_id=source.pk,
        layout_id=layout.pk,
        amounts=pd.Series(packed, dtype=object),
    )
    rows["revision"] = _next_revisions(rows, plan.companies["id"].tolist())
    insert_frame(Filing, rows.take(np.lexsort((rows["period_id"], company_ids))))


def _is_bare(statements: Statements) -> Flags:
    ready = statements.amounts[[key for key in statements.amounts.columns if key not in LINES]]
    has_forms = statements.has(Form.BALANCE) | statements.has(Form.PROFIT_AND_LOSS)
    return ~has_forms & ~ready.notna().any(axis=1).to_numpy(bool)


def _next_revisions(rows: pd.DataFrame, known_ids: list[int]) -> list[int]:
    """Return each row's next revision number. None is reused, even after an undone import."""
    slot = ["company_id", "period_id", "comparative_of"]
    last: dict[tuple, int] = {}
    for batch in id_batches(known_ids):
        found = (
            Filing.objects.filter(company__in=batch).values_list(*slot).annotate(Max("revision"))
        )
        last |= {row[:-1]: row[-1] for row in found}
    return [
        last.get(key, 0) + 1 for key in zip(*(rows[name].tolist() for name in slot), strict=True)
    ]


def _rename(
    known: pd.DataFrame, latest: pd.DataFrame, stored: pd.DataFrame
) -> list[tuple[int, str, str]]:
    """Follow a change of name, unless the file is older than the company's latest filing."""
    offered = latest.loc[known.index]
    newest_stored = stored.groupby("company")["period"].max().reindex(known.index, fill_value=0)
    is_recent = (offered["period"] >= newest_stored) | (known["name"] == "")
    renamed = (
        (offered["name"] != "")
        & (offered["name"] != known["name"])
        & ~known["name_is_typed"]
        & is_recent
    )
    ids, before, after = (
        column[renamed].tolist() for column in (known["id"], known["name"], offered["name"])
    )
    set_names(dict(zip(ids, after, strict=True)))
    return list(zip(ids, before, after, strict=True))


def set_names(names: dict[int, str]) -> None:
    for batch in batches(list(names)):
        companies = list(Company.objects.filter(pk__in=batch))
        for company in companies:
            company.name = names[company.pk]
            company.search_text = search_text(company.identifier, company.name)
        Company.objects.bulk_update(companies, ["name", "search_text"], batch_size=200)
