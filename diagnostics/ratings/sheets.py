"""Reading the results that depend on peers. Whoever may see a rating may see these of it."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np
import pandas as pd
from django.db.models import QuerySet

from companies.common.db.bulk import select_rows
from companies.common.db.snapshots import snapshot
from companies.organisations.scope import unconfined
from companies.statements.frames import Positions, same_text
from diagnostics.methods.contract import Columns
from diagnostics.ratings.models import PeerGroup, PeerSheet, Rating
from diagnostics.ratings.peer_results import PEER_RESULTS, TEXTS, WIDTH, span_of, unpack_sheets
from diagnostics.ratings.pieces import piece

SEAT = {"group": "group", "period": "period", "company": "company"}

# A group's id, and a period.
Ranking = tuple[int, str]


def with_peer_results(ratings: Iterable[Rating]) -> list[Rating]:
    """A query that has not yet run is read as of the same moment as its sheets."""
    with snapshot():
        found = list(ratings)
        rankings = _by_ranking((r.group_id, r.period, at) for at, r in enumerate(found))
        columns = _of_companies(np.array([r.company_id for r in found]), rankings, PEER_RESULTS)
    for rating, *cells in zip(found, *(each.tolist() for each in columns.values()), strict=True):
        rating.set_peer_results(dict(zip(columns, cells, strict=True)))
    return found


def peer_columns(seats: pd.DataFrame, names: Sequence[str]) -> Columns:
    """For each row of `seats`, which has the columns of `SEAT`."""
    rankings: Any = seats.groupby(["group", "period"]).indices
    return _of_companies(seats["company"].to_numpy(), rankings, names)


def ranking_columns(
    group: PeerGroup, period: str, companies: Positions, names: Sequence[str]
) -> Columns:
    """For the `companies` that make up one ranking."""
    found = _read(PeerSheet.objects.filter(group=group, period=period), names) if names else {}
    return _aligned(found, companies, {(group.pk, period): np.arange(len(companies))}, names)


def _of_companies(
    companies: Positions, rankings: dict[Ranking, Any], names: Sequence[str]
) -> Columns:
    """`rankings` says which of the `companies` are wanted in each."""
    with unconfined():
        while True:
            wanted = _sheets_that_hold(companies, rankings)
            found = _read(PeerSheet.objects.filter(pk__in=wanted), names)
            # Outside a snapshot, a group may be published again between the two queries.
            if sum(map(len, found.values())) == len(wanted):
                return _aligned(found, companies, rankings, names)


def _sheets_that_hold(companies: Positions, rankings: dict[Ranking, Any]) -> list[int]:
    near = PeerSheet.objects.filter(
        group__in={int(group) for group, _period in rankings},
        period__in={period for _group, period in rankings},
    )
    ends = select_rows(near.order_by("last_company"), "group", "period", "last_company", "pk")
    wanted = []
    for ranking, sheets in _by_ranking((g, p, rest) for g, p, *rest in ends).items():
        last, ids = np.array(sheets).T
        at = np.searchsorted(last[:-1], companies[rankings.get(ranking, [])])
        wanted += ids[np.unique(at)].tolist()
    return wanted


def _read(sheets: QuerySet[PeerSheet], names: Sequence[str]) -> dict[Ranking, list[Any]]:
    """Each ranking's sheets, as `unpack_sheets` takes them."""
    contents: list[Any] = [piece(*span_of(each), WIDTH) for each in (["company_id"], names)]
    contents += [] if set(names).isdisjoint(TEXTS) else ["words"]
    rows = select_rows(sheets.order_by("last_company"), "group", "period", *contents)
    return _by_ranking((group, period, sheet) for group, period, *sheet in rows)


def _aligned(
    sheets: dict[Ranking, list[Any]],
    companies: Positions,
    rankings: dict[Ranking, Any],
    names: Sequence[str],
) -> Columns:
    columns = {name: np.full(len(companies), np.nan) for name in names}
    columns |= {name: same_text(len(companies), "") for name in names if name in TEXTS}
    for ranking, of_ranking in sheets.items():
        stored, rows = unpack_sheets(of_ranking, names), np.asarray(rankings[ranking])
        at = np.searchsorted(stored["company_id"][:-1], companies[rows])
        is_there = stored["company_id"][at] == companies[rows]
        for name in names:
            columns[name][rows[is_there]] = stored[name][at[is_there]]
    return columns


def _by_ranking(rows: Iterable[tuple[int, str, Any]]) -> dict[Ranking, list[Any]]:
    gathered = defaultdict(list)
    for group, period, item in rows:
        gathered[group, period].append(item)
    return gathered
