"""The measures of a group's companies at one period, packed so that any can be ranked by."""

import json
from collections import defaultdict
from collections.abc import Sequence
from typing import Any

import numpy as np
import pandas as pd
from django.db.models import QuerySet

from companies.common.db.bulk import select_rows
from companies.common.db.snapshots import snapshot
from companies.statements.frames import Floats
from companies.statements.periods import period_from_code
from diagnostics.methods.measures import measures_of
from diagnostics.methods.methodology import Methodology
from diagnostics.methods.peers.comparison import BALANCE_COLUMNS
from diagnostics.methods.results import PEER_RESULTS
from diagnostics.methods.working_capital.method import WC_RATING_GAIN
from diagnostics.ratings.models import GroupTable, PeerGroup
from diagnostics.ratings.storage.column_slice import column_slice
from diagnostics.ratings.storage.sheets import ranking_columns

COMPANIES_IN_A_PART = 1_000
_FLOAT = np.dtype("<f8")
# With these, a company that has not changed is compared again without its filings.
_ALSO = (
    "company_id",
    "crisis_passed",
    "revenue",
    "stands_in",
    "monitored",
    "in_fit",
    *BALANCE_COLUMNS,
)


def table_keys(methodology: Methodology) -> list[str]:
    """List a table's keys. None depends on peers, so one company's change moves no other."""
    measured = (measure.column for measure in measures_of(methodology).values())
    return [*_ALSO, *(key for key in measured if key not in (*PEER_RESULTS, WC_RATING_GAIN))]


def measure_matrix(results: pd.DataFrame, keys: Sequence[str]) -> Floats:
    """Build a matrix with a row for each key, and a column for each row of the results."""
    return np.array([results[key].to_numpy() for key in keys], _FLOAT)


def in_parts(matrix: Floats) -> list[Floats]:
    """Split a matrix by companies, so that a change to one company rewrites little."""
    return np.split(
        matrix, range(COMPANIES_IN_A_PART, matrix.shape[1], COMPANIES_IN_A_PART), axis=1
    )


def pack_table(keys: list[str], part: Floats) -> dict[str, Any]:
    """Pack a part for `insert_frame`: through the ORM, PostgreSQL would be sent it as text."""
    return {"keys": json.dumps(keys), "packed": part.tobytes()}


def whole_tables(group: PeerGroup, keys: list[str]) -> dict[int, list[Floats]]:
    """Load the parts of the group's matrix at each period, or nothing if any has other keys."""
    stored = select_rows(GroupTable.objects.filter(group=group), "period", "part", "keys", "packed")
    tables = defaultdict(list)
    for period, _part, names, packed in sorted(stored):
        if json.loads(names) != keys:
            return {}
        tables[period_from_code(period)].append(
            np.frombuffer(packed, _FLOAT).reshape(len(keys), -1)
        )
    return dict(tables)


@snapshot()
def load_table(group: PeerGroup, period: str, keys: Sequence[str]) -> pd.DataFrame:
    """Load a ranking's measures, indexed by company id.

    A period without a ranking gives no rows, and an unknown key NaN.
    """
    columns = _own_measures(GroupTable.objects.filter(group=group, period=period), keys)
    ids = columns["company_id"].astype(int)
    names = [key for key in keys if key in PEER_RESULTS]
    names += ["wc_rating_before", "wc_rating_after"] if WC_RATING_GAIN in keys else []
    columns |= ranking_columns(group, period, ids, names)
    if WC_RATING_GAIN in keys:
        columns[WC_RATING_GAIN] = columns["wc_rating_after"] - columns["wc_rating_before"]
    return pd.DataFrame({key: columns.get(key, np.nan) for key in keys}, index=ids)


def _own_measures(parts: QuerySet[GroupTable], keys: Sequence[str]) -> dict[str, Floats]:
    size = _FLOAT.itemsize
    # Outside a snapshot, a change of methodology may be published between the two queries.
    while stored := parts.values_list("keys", flat=True).first():
        wanted = [key for key in stored if key == "company_id" or key in keys]
        slices = (
            column_slice(stored.index(key) * size, size, len(stored) * size) for key in wanted
        )
        found = select_rows(parts.order_by("part"), "keys", *slices)
        if found and json.loads(found[0][0]) == stored:
            _keys, *columns = zip(*found, strict=True)
            return {
                k: np.frombuffer(b"".join(c), _FLOAT) for k, c in zip(wanted, columns, strict=True)
            }
    return {"company_id": np.empty(0)}
