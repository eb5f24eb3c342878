"""Works out what a diagnosis changes in each group's stored results."""

from collections import defaultdict
from dataclasses import dataclass, field
from itertools import zip_longest
from typing import Any

import numpy as np
import pandas as pd

from companies.statements.frames import Floats, Positions
from companies.statements.periods import period_code
from diagnostics.methods.contract import Columns
from diagnostics.methods.diagnosis import Diagnosis
from diagnostics.methods.peer_rating.rating import BLOCK_COLUMNS
from diagnostics.methods.peers.fit_record import fit_record
from diagnostics.methods.results import PEER_RESULTS
from diagnostics.ratings.models import GroupFit, PeerGroup
from diagnostics.ratings.storage.incremental import Unchanged
from diagnostics.ratings.storage.sheet_format import pack_sheets
from diagnostics.ratings.storage.tables import in_parts, measure_matrix, pack_table, table_keys


@dataclass
class Revision:
    """The changes to a group's stored results.

    One that `is_whole` replaces them all. Another says what is outdated.
    """

    group: PeerGroup
    is_whole: bool
    outdated_periods: list[str] = field(default_factory=list)
    outdated_parts: dict[str, list[int]] = field(default_factory=lambda: defaultdict(list))
    outdated_companies: set[int] = field(default_factory=set)
    fits: list[GroupFit] = field(default_factory=list)
    tables: list[dict[str, Any]] = field(default_factory=list)
    sheets: list[dict[str, Any]] = field(default_factory=list)


class Reviser:
    """Builds each group's `Revision`.

    Its `places` are the diagnosed companies' rows, and then those of the unchanged ones.
    """

    def __init__(self, diagnosis: Diagnosis, kept: Unchanged) -> None:
        self.diagnosis, self.kept = diagnosis, kept
        self.keys = table_keys(diagnosis.histories.methodology)
        self.diagnosed = measure_matrix(diagnosis.results, self.keys)
        self.places: Columns = {}
        for name in ("company", "company_id", *PEER_RESULTS):
            values = diagnosis.results[name].to_numpy()
            if kept.seats is not None:
                others = diagnosis.others if name in PEER_RESULTS else kept.seats
                values = np.append(values, others[name].to_numpy())
            self.places[name] = values
        frames = [diagnosis.results, *([] if kept.seats is None else [kept.seats])]
        self.rows: dict[str, dict[int, Positions]] = defaultdict(dict)
        placed = pd.concat([part[["group", "period"]] for part in frames])
        rankings: Any = placed.groupby(["group", "period"]).indices
        for (key, period), rows in rankings.items():
            self.rows[key][int(period)] = rows

    def revise(self, group: PeerGroup) -> Revision:
        old, places = self.kept.tables.get(group.key, {}), self.rows[group.key]
        revision = Revision(group, is_whole=not old)
        for period in sorted(places.keys() | old.keys()):
            rows, before = places.get(period, np.arange(0)), old.get(period, [])
            table, gone = self._table(rows, before)
            revision.outdated_companies |= gone
            code = period_code(period)
            where = {"group_id": group.pk, "period": code}
            after = in_parts(table) if len(rows) else []
            for part, (now, was) in enumerate(zip_longest(after, before)):
                if not _is_same(now, was):
                    revision.outdated_parts[code].append(part)
                    if now is not None:
                        revision.tables.append(where | {"part": part} | pack_table(self.keys, now))
            # No result rests on a later period, so those before the first change are as they were.
            if revision.outdated_parts:
                revision.outdated_periods.append(code)
                if len(rows):
                    revision.fits.append(self._fit(group, period, table, rows))
                    revision.sheets += [where | sheet for sheet in pack_sheets(self.places, rows)]
        return revision

    def _table(self, rows: Positions, before: list[Floats]) -> tuple[Floats, set[int]]:
        """Build a period's matrix in identifier order, and return it with the ids not kept."""
        diagnosed, kept = np.split(rows, [np.searchsorted(rows, len(self.diagnosis.results))])
        fresh = self.diagnosed.take(diagnosed, axis=1)
        if not before:
            return fresh, set()
        old = np.hstack(before)
        ids = old[self.keys.index("company_id")].astype(int)
        stays = np.isin(ids, self.places["company_id"][kept])
        at = np.searchsorted(self.places["company"][kept], self.places["company"][diagnosed])
        return np.insert(old.compress(stays, axis=1), at, fresh, axis=1), set(ids[~stays].tolist())

    def _fit(self, group: PeerGroup, period: int, table: Floats, rows: Positions) -> GroupFit:
        ratings = {c.rating: self.places[c.rating][rows] for c in BLOCK_COLUMNS.values()}
        measures = dict(zip(self.keys, table, strict=True)) | ratings
        return group_fit(group, period, measures, self.diagnosis)


def _is_same(new: Floats | None, old: Floats | None) -> bool:
    """Compare two matrices bit by bit, so that an unknown equals an unknown."""
    if new is None or old is None:
        return False
    return np.array_equal(new.view(np.int64), old.view(np.int64))


def group_fit(
    group: PeerGroup, period: int, table: dict[str, Floats], diagnosis: Diagnosis
) -> GroupFit:
    fitted, methodology = diagnosis.fits[group.key, period], diagnosis.histories.methodology
    record = fit_record(group.key, fitted, table, methodology)
    return GroupFit(group=group, period=period_code(period), **record)
