"""Every measure of a group's companies at one period, packed so that any can be ranked by."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from diagnostics.methods.measures import WC_RATING_GAIN, measures_of
from diagnostics.methods.methodology import Methodology
from diagnostics.ratings.models import GroupTable, PeerGroup

_FLOAT = np.dtype("<f8")
_ALSO = ("company_id", "crisis_passed", "revenue")


def measure_columns(results: pd.DataFrame, methodology: Methodology) -> pd.DataFrame:
    keys = [*_ALSO, *(measure.column for measure in measures_of(methodology).values())]
    gain = results["wc_rating_after"] - results["wc_rating_before"]
    return results.assign(**{WC_RATING_GAIN: gain})[keys].astype(float)


def pack_table(group: PeerGroup, period: str, columns: pd.DataFrame) -> GroupTable:
    packed = columns.to_numpy(dtype=_FLOAT).T.tobytes()
    return GroupTable(group=group, period=period, keys=list(columns.columns), packed=packed)


def load_table(group: PeerGroup, period: str, keys: Sequence[str]) -> pd.DataFrame:
    """By company id. A period without a ranking gives no rows, and an unknown key NaN."""
    stored = GroupTable.objects.filter(group=group, period=period).first()
    if stored is None:
        return pd.DataFrame(columns=list(keys), dtype=float)
    matrix = np.frombuffer(stored.packed, _FLOAT).reshape(len(stored.keys), -1)
    columns = dict(zip(stored.keys, matrix, strict=True))
    wanted = {key: columns.get(key, np.nan) for key in keys}
    return pd.DataFrame(wanted, index=columns["company_id"].astype(int))
