"""What a group's last results still say of the companies that have not changed since."""

from collections.abc import Sequence
from dataclasses import dataclass, field

import numpy as np
import pandas as pd
from django.db.models import Count, F, Q, QuerySet

from companies.organisations.bulk import select_frame
from companies.statements.frames import Floats
from diagnostics.methods.comparison import Fits
from diagnostics.methods.methodology import Methodology
from diagnostics.ratings.models import GroupMember, PeerGroup
from diagnostics.ratings.tables import table_keys, whole_tables

_HAS_CHANGED = Q(version__gt=F("group__rated_version"))
# With more changed than this, writing the group anew costs no more than mending it.
_MOST_CHANGED_SHARE = 0.5

Tables = dict[int, Floats]


@dataclass(frozen=True)
class Unchanged:
    """`tables` are the stored ones, by group and period. A group without any is rated whole.

    `seats` are the rows of those tables that `diagnose` can take as its `others`.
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
        seats = (
            _seats(
                g.key, tables[g.key], keys, stay[stay["group"] == g.pk].set_index("id")["company"]
            )
            for g in groups
            if g.key in tables
        )
        return cls(tables, pd.concat(seats, ignore_index=True))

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


def _seats(group: str, tables: Tables, keys: list[str], identifiers: pd.Series) -> pd.DataFrame:
    """The rows of the companies whose `identifiers` are given, by id."""
    matrix = np.hstack(list(tables.values()))
    found = identifiers.index.get_indexer(pd.Index(matrix[keys.index("company_id")].astype(int)))
    stays = found >= 0
    seats = pd.DataFrame(matrix.compress(stays, axis=1).T, columns=keys, copy=False)
    return seats.assign(
        group=group,
        period=np.repeat(list(tables), [table.shape[1] for table in tables.values()])[stays],
        company=identifiers.to_numpy(object)[found[stays]],
        company_id=seats["company_id"].astype(int),
        **{name: seats[name] > 0 for name in ("stands_in", "monitored", "in_fit")},
    )
