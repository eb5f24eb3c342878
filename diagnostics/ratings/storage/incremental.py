"""Reuses a group's last results for the companies that have not changed since."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import reduce
from operator import or_

import numpy as np
import pandas as pd
from django.db.models import Q

from companies.common.db.bulk import id_batches, select_frame
from companies.statements.frames import Floats, frame_of, same_text
from diagnostics.methods.contract import Columns
from diagnostics.methods.methodology import Methodology
from diagnostics.methods.peers.comparison import Fits, compared_columns
from diagnostics.ratings.models import GroupMember, PeerGroup
from diagnostics.ratings.storage.tables import table_keys, whole_tables

# With more changed than this, writing the group anew costs no more than updating it.
_MOST_CHANGED_SHARE = 0.5
_NOT_IN_A_TABLE = ("group", "period", "company")

# The parts of a group's table at each period.
Tables = dict[int, list[Floats]]


@dataclass(frozen=True)
class Unchanged:
    """The stored measures of the companies that need not be diagnosed again.

    `tables` are the stored ones, by group and period. A group without any is rated whole. `seats`
    are the rows of those tables that `diagnose` can take as its `others`.
    """

    tables: dict[str, Tables] = field(default_factory=dict)
    seats: pd.DataFrame | None = None
    # With any tables, the ids of the companies that are not among the `seats`.
    new: Sequence[int] = ()

    @classmethod
    def among(cls, groups: Sequence[PeerGroup], methodology: Methodology) -> "Unchanged":
        same_rules = [g for g in groups if g.rated_version and g.rules_version <= g.rated_version]
        if not same_rules:
            return cls()
        members, keys = _members(groups), table_keys(methodology)
        changed_shares = members.groupby("group")["has_changed"].mean()
        tables = {
            group.key: found
            for group in same_rules
            if changed_shares.get(group.key, 1) <= _MOST_CHANGED_SHARE
            and (found := whole_tables(group, keys))
        }
        if not tables:
            return cls()
        # One that has changed in any of the groups is loaded, and so is new in all of them.
        new = members["id"][members["has_changed"] | ~members["group"].isin(tables)].unique()
        staying = members[~members["id"].isin(new)].set_index("id")
        needed = ("company_id", "monitored", *compared_columns(methodology))
        rows = {name: keys.index(name) for name in needed if name not in _NOT_IN_A_TABLE}
        parts_kept = []
        for key, of_group in tables.items():
            identifiers = staying["company"][staying["group"] == key].astype(object)
            for period, parts in of_group.items():
                compared = {
                    n: np.concatenate([part[at] for part in parts]) for n, at in rows.items()
                }
                parts_kept.append(_unchanged_rows(key, period, compared, identifiers))
        columns = {
            name: np.concatenate([part[name] for part in parts_kept]) for name in parts_kept[0]
        }
        return cls(tables, frame_of(columns, copy=False), new.tolist())

    def to_load(self, groups: Sequence[PeerGroup]) -> Q:
        """Return a condition for the filings that must be loaded."""
        if not self.tables:
            return Q(company__in=GroupMember.objects.filter(group__in=groups).values("company"))
        return reduce(or_, (Q(company__in=ids) for ids in id_batches(self.new)), Q(pk__in=[]))

    def hold_for(self, fits: Fits) -> bool:
        """Return whether the kept rows are still valid for these fits.

        Peers stand in at a group's periods, so their rows change if those do.
        """
        if self.seats is None or self.seats["monitored"].all():
            return True
        before = {(key, period) for key, tables in self.tables.items() for period in tables}
        return before == {(key, period) for key, period in fits if key in self.tables}


def _members(groups: Sequence[PeerGroup]) -> pd.DataFrame:
    columns = {"id": "company", "company": "company__identifier", "version": "version"}
    members = select_frame(GroupMember.objects.filter(group__in=groups), group="group", **columns)
    rated_at = members["group"].map({group.pk: group.rated_version for group in groups})
    keys = members["group"].map({group.pk: group.key for group in groups})
    return members.assign(group=keys, has_changed=members["version"] > rated_at)


def _unchanged_rows(group: str, period: int, table: Columns, identifiers: pd.Series) -> Columns:
    """Pick the table's rows for the companies in `identifiers`, which is indexed by id."""
    ids = table["company_id"].astype(int)
    found = identifiers.index.get_indexer(pd.Index(ids))
    stays = np.flatnonzero(found >= 0)
    return {name: values[stays] for name, values in table.items()} | {
        "group": same_text(len(stays), group),
        "period": np.full(len(stays), period),
        "company": identifiers.to_numpy(object)[found[stays]],
        "company_id": ids[stays],
        **{name: table[name][stays] > 0 for name in ("stands_in", "monitored", "in_fit")},
    }
