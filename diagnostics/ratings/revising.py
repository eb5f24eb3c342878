"""What a diagnosis changes in each group's stored results."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np
import pandas as pd

from companies.statements.frames import Floats, map_distinct, rows_by
from companies.statements.periods import period_code
from diagnostics.methods.diagnosis import Diagnosis, in_seating_order
from diagnostics.methods.documents import to_plain
from diagnostics.methods.group_summary import quartiles, summarise_block
from diagnostics.methods.peer_groups import NO_GROUP
from diagnostics.methods.peer_rating import BLOCK_COLUMNS
from diagnostics.ratings.models import GroupFit, PeerGroup
from diagnostics.ratings.tables import measure_matrix, pack_table, table_keys
from diagnostics.ratings.unchanged import Tables, Unchanged


@dataclass
class Revision:
    """One that `is_whole` replaces all that the group has. Another says what is outdated.

    `moved` has the unchanged companies' new results among their peers.
    """

    group: PeerGroup
    fits: list[GroupFit]
    tables: list[dict[str, Any]]
    is_whole: bool
    outdated_periods: list[str]
    outdated_companies: list[int] = field(default_factory=list)
    moved: pd.DataFrame = field(default_factory=pd.DataFrame)


def revisions(groups: Sequence[PeerGroup], diagnosis: Diagnosis, kept: Unchanged) -> list[Revision]:
    keys = table_keys(diagnosis.histories.methodology)
    tables = _tables(diagnosis, kept, keys)
    return [_revision(group, tables.get(group.key, {}), keys, diagnosis, kept) for group in groups]


def _revision(
    group: PeerGroup, new: Tables, keys: list[str], diagnosis: Diagnosis, kept: Unchanged
) -> Revision:
    old = kept.tables.get(group.key, {})
    outdated = _outdated_periods(new, old)
    written = {period: new[period] for period in outdated if period in new}
    revision = Revision(
        group,
        [
            group_fit(group, p, dict(zip(keys, m, strict=True)), diagnosis)
            for p, m in written.items()
        ],
        [pack_table(group, period_code(p), keys, m) for p, m in written.items()],
        is_whole=not old,
        outdated_periods=list(map(period_code, outdated)),
    )
    if old and kept.seats is not None:
        seats = kept.seats.loc[kept.seats["group"] == group.key, ["company_id", "period"]]
        before = np.concatenate([matrix[keys.index("company_id")] for matrix in old.values()])
        gone = before[~np.isin(before.astype(int), seats["company_id"])]
        revision.outdated_companies = np.unique(gone).astype(int).tolist()
        revision.moved = _moved(group, seats[seats["period"].isin(outdated)], diagnosis.others)
    return revision


def _tables(diagnosis: Diagnosis, kept: Unchanged, keys: list[str]) -> dict[str, Tables]:
    """Each group's matrix at each period, with the companies in the order of their identifiers."""
    parts = [diagnosis.results]
    if kept.seats is not None:
        own = kept.seats.drop(columns=diagnosis.others.columns, errors="ignore")
        parts.append(pd.concat([own, diagnosis.others], axis="columns"))
    matrix = np.hstack([measure_matrix(part, keys) for part in parts])
    seats = pd.concat([part[["group", "period", "company"]] for part in parts], ignore_index=True)
    if kept.seats is not None:
        seats = seats.take(
            in_seating_order(seats["company"].to_numpy(), seats["period"].to_numpy())
        )
    return {
        key: {
            period: matrix.take(seats.index[of_group[rows]], axis=1)
            for period, rows in rows_by(seats.take(of_group), "period").items()
        }
        for key, of_group in rows_by(seats, "group").items()
    }


def _outdated_periods(new: Tables, old: Tables) -> list[int]:
    """No result rests on a later period, so those before the first difference are as they were."""
    periods = sorted(new.keys() | old.keys())
    for at, period in enumerate(periods):
        if period not in new.keys() & old.keys() or new[period].tobytes() != old[period].tobytes():
            return periods[at:]
    return []


def _moved(group: PeerGroup, seats: pd.DataFrame, results: pd.DataFrame) -> pd.DataFrame:
    rows = seats.assign(period=map_distinct(seats["period"], period_code), group_id=group.pk)
    return results.loc[seats.index].set_axis(pd.MultiIndex.from_frame(rows))


def group_fit(
    group: PeerGroup, period: int, table: dict[str, Floats], diagnosis: Diagnosis
) -> GroupFit:
    methodology = diagnosis.histories.methodology
    ratings = {block: table[columns.rating] for block, columns in BLOCK_COLUMNS.items()}
    indicators = {key: table[key] for key in methodology.catalogue}
    typical = (
        {} if group.key == NO_GROUP else quartiles(indicators, methodology.peers.min_companies)
    )
    summary = {
        "blocks": {
            b: vars(summarise_block(r)) for b, r in ratings.items() if not np.isnan(r).all()
        },
        "quartiles": {key: [str(value) for value in values] for key, values in typical.items()},
    }
    return GroupFit(
        group=group,
        period=period_code(period),
        methodology_version=methodology.version,
        companies=len(table["company_id"]),
        monitored=int(table["monitored"].sum()),
        stand_ins=int(table["stands_in"].sum()),
        rated=int(np.sum(~np.isnan(table["distance_rating"]))),
        parameters=to_plain(diagnosis.fits[group.key, period]),
        summary=summary,
    )
