"""What a group's last results still say of the companies that have not changed since."""

from collections.abc import Sequence
from dataclasses import dataclass, field

import numpy as np
import pandas as pd
from django.db.models import Count, F, Q, QuerySet

from companies.organisations.bulk import select_frame
from companies.statements.frames import Floats, frame_of, same_text
from diagnostics.methods.comparison import Fits, compared_columns
from diagnostics.methods.group_diagnosis import Columns
from diagnostics.methods.methodology import Methodology
from diagnostics.ratings.models import GroupMember, PeerGroup
from diagnostics.ratings.tables import table_keys, whole_tables

_HAS_CHANGED = Q(version__gt=F("group__rated_version"))
# With more changed than this, writing the group anew costs no more than mending it.
_MOST_CHANGED_SHARE = 0.5
_NOT_IN_A_TABLE = ("group", "period", "company")

# The parts of a group's table at each period.
Tables = dict[int, list[Floats]]


@dataclass(frozen=True)
class Unchanged:
    """`tables` are the stored ones, by group and period. A group without any is rated whole.

    `seats` are the places in those tables that `diagnose` can take as its `others`.
    """

    tables: dict[str, Tables] = field(default_factory=dict)
    seats: pd.DataFrame | None = None

    @classmethod
    def among(cls, groups: Sequence[PeerGroup], methodology: Methodology) -> "Unchanged":
        keys = table_keys(methodology)
        tables = {g.key: found for g in _little_changed(groups) if (found := whole_tables(g, keys))}
        if not tables:
            return cls()
        # One that has changed in any of the groups is loaded, and so is new in all of them.
        members = GroupMember.objects.filter(group__in=[g for g in groups if g.key in tables])
        staying = members.exclude(company__in=cls(tables).to_load(groups))
        stay = select_frame(staying, group="group", id="company", company="company__identifier")
        needed = ("company_id", "monitored", *compared_columns(methodology))
        rows = {name: keys.index(name) for name in needed if name not in _NOT_IN_A_TABLE}
        seats = []
        for group in (group for group in groups if group.key in tables):
            identifiers = stay[stay["group"] == group.pk].set_index("id")["company"].astype(object)
            for period, parts in tables[group.key].items():
                compared = {
                    n: np.concatenate([part[at] for part in parts]) for n, at in rows.items()
                }
                seats.append(_seats(group.key, period, compared, identifiers))
        columns = {name: np.concatenate([part[name] for part in seats]) for name in seats[0]}
        return cls(tables, frame_of(columns))

    def to_load(self, groups: Sequence[PeerGroup]) -> QuerySet:
        """The companies whose filings are needed."""
        whole = [group for group in groups if group.key not in self.tables]
        members = GroupMember.objects.filter(group__in=groups)
        return members.filter(_HAS_CHANGED | Q(group__in=whole)).values("company")

    def hold_for(self, fits: Fits) -> bool:
        """Peers stand in at a group's periods, so their places change if those do."""
        if self.seats is None or self.seats["monitored"].all():
            return True
        before = {(key, period) for key, tables in self.tables.items() for period in tables}
        return before == {(key, period) for key, period in fits if key in self.tables}


def _little_changed(groups: Sequence[PeerGroup]) -> list[PeerGroup]:
    same_rules = {g.pk: g for g in groups if g.rated_version and g.rules_version <= g.rated_version}
    members = GroupMember.objects.filter(group__in=same_rules).values_list("group")
    counts = members.annotate(every=Count("pk"), changed=Count("pk", filter=_HAS_CHANGED))
    return [
        same_rules[pk] for pk, every, changed in counts if changed <= _MOST_CHANGED_SHARE * every
    ]


def _seats(group: str, period: int, table: Columns, identifiers: pd.Series) -> Columns:
    """The places of the companies whose `identifiers` are given, by id."""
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
