"""Every measure of a group's companies at one period, packed so that any can be ranked by."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from companies.statements.frames import Floats
from diagnostics.methods.comparison import BALANCE_COLUMNS
from diagnostics.methods.measures import WC_RATING_GAIN, measures_of
from diagnostics.methods.methodology import Methodology
from diagnostics.ratings.models import GroupTable, PeerGroup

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
    return [*_ALSO, *(measure.column for measure in measures_of(methodology).values())]


def measure_matrix(results: pd.DataFrame, keys: Sequence[str]) -> Floats:
    """A row for each key, and a column for each row of the results."""
    gain = results["wc_rating_after"] - results["wc_rating_before"]
    return np.array([gain if key == WC_RATING_GAIN else results[key] for key in keys], _FLOAT)


def pack_table(group: PeerGroup, period: str, keys: list[str], matrix: Floats) -> GroupTable:
    return GroupTable(group=group, period=period, keys=keys, packed=matrix.tobytes())


def unpack_table(stored: GroupTable) -> Floats:
    return np.frombuffer(stored.packed, _FLOAT).reshape(len(stored.keys), -1)


def load_table(group: PeerGroup, period: str, keys: Sequence[str]) -> pd.DataFrame:
    """By company id. A period without a ranking gives no rows, and an unknown key NaN."""
    stored = GroupTable.objects.filter(group=group, period=period).first()
    if stored is None:
        return pd.DataFrame(columns=list(keys), dtype=float)
    columns = dict(zip(stored.keys, unpack_table(stored), strict=True))
    wanted = {key: columns.get(key, np.nan) for key in keys}
    return pd.DataFrame(wanted, index=columns["company_id"].astype(int))
