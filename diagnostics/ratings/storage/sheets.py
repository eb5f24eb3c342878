"""Reads the results that depend on peers. Whoever may see a rating may see these of it."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from typing import Any, NamedTuple

import numpy as np
import pandas as pd
from django.db.models import QuerySet

from companies.common.db.bulk import select_rows
from companies.common.db.snapshots import snapshot
from companies.organisations.scope import unconfined
from companies.statements.frames import Positions, same_text
from diagnostics.methods.contract import Columns
from diagnostics.methods.results import PEER_RESULTS
from diagnostics.ratings.models import PeerGroup, PeerSheet, Rating
from diagnostics.ratings.storage.column_slice import column_slice
from diagnostics.ratings.storage.sheet_format import (
    COLUMNS,
    TEXTS,
    layout_of,
    span_of,
    unpack_sheets,
)

RATING_KEY = {"group": "group", "period": "period", "company": "company"}

# A group's id, and a period.
Ranking = tuple[int, str]


class _Sheets(NamedTuple):
    """A ranking's sheets, as `unpack_sheets` takes them. They share their `columns`."""

    columns: str
    contents: list[Any]


def with_peer_results(ratings: Iterable[Rating]) -> list[Rating]:
    """Return the ratings with their results among peers, all read in two more queries.

    A query that has not yet run is read as of the same moment as its sheets.
    """
    with snapshot():
        found = list(ratings)
        rankings = _by_ranking((r.group_id, r.period, at) for at, r in enumerate(found))
        columns = _of_companies(np.array([r.company_id for r in found]), rankings, PEER_RESULTS)
    for rating, *cells in zip(found, *(each.tolist() for each in columns.values()), strict=True):
        rating.set_peer_results(dict(zip(columns, cells, strict=True)))
    return found


def peer_columns(seats: pd.DataFrame, names: Sequence[str]) -> Columns:
    """Return the named results among peers for each row, which has the `RATING_KEY` columns."""
    rankings: Any = seats.groupby(["group", "period"]).indices
    return _of_companies(seats["company"].to_numpy(), rankings, names)


def ranking_columns(
    group: PeerGroup, period: str, companies: Positions, names: Sequence[str]
) -> Columns:
    """Return the named results among peers for the `companies` of one ranking."""
    found = _read(PeerSheet.objects.filter(group=group, period=period), names) if names else {}
    return _aligned(found, companies, {(group.pk, period): np.arange(len(companies))}, names)


def _of_companies(
    companies: Positions, rankings: dict[Ranking, Any], names: Sequence[str]
) -> Columns:
    """Read the named results for the `companies`. `rankings` says which are wanted in each."""
    with unconfined():
        while True:
            wanted = _sheets_that_hold(companies, rankings)
            found = _read(PeerSheet.objects.filter(pk__in=wanted), names)
            # Outside a snapshot, a group may be published again between the two queries.
            if sum(len(each.contents) for each in found.values()) == len(wanted):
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


def _read(
    sheets: QuerySet[PeerSheet], names: Sequence[str], columns: str = COLUMNS
) -> dict[Ranking, _Sheets]:
    """Fetch only the needed bytes. Sheets whose `columns` prove to be others are fetched again."""
    spans = (span_of(each, columns) for each in (["company_id"], names))
    contents: list[Any] = [column_slice(*span, layout_of(columns).width) for span in spans]
    contents += [] if set(names).isdisjoint(TEXTS) else ["words"]
    rows = select_rows(sheets.order_by("last_company"), "columns", "group", "period", *contents)
    fitting = _by_ranking((g, p, sheet) for stored, g, p, *sheet in rows if stored == columns)
    found = {ranking: _Sheets(columns, each) for ranking, each in fitting.items()}
    for other in {row[0] for row in rows} - {columns}:
        found |= _read(sheets.filter(columns=other), names, other)
    return found


def _aligned(
    sheets: dict[Ranking, _Sheets],
    companies: Positions,
    rankings: dict[Ranking, Any],
    names: Sequence[str],
) -> Columns:
    columns = {name: np.full(len(companies), np.nan) for name in names}
    columns |= {name: same_text(len(companies), "") for name in names if name in TEXTS}
    for ranking, of_ranking in sheets.items():
        stored = unpack_sheets(of_ranking.contents, names, of_ranking.columns)
        rows = np.asarray(rankings[ranking])
        at = np.searchsorted(stored["company_id"][:-1], companies[rows])
        is_there = stored["company_id"][at] == companies[rows]
        for name in stored.keys() & columns.keys():
            columns[name][rows[is_there]] = stored[name][at[is_there]]
    return columns


def _by_ranking(rows: Iterable[tuple[int, str, Any]]) -> dict[Ranking, list[Any]]:
    gathered = defaultdict(list)
    for group, period, item in rows:
        gathered[group, period].append(item)
    return gathered
