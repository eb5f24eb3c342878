"""Every measure of a group's companies at one period, packed so that any can be ranked by."""

import json
from collections.abc import Sequence
from typing import Any

import numpy as np
import pandas as pd
from django.db.models import BinaryField, Func
from django.db.models.functions import Length

from companies.organisations.bulk import select_frame
from companies.statements.frames import Floats
from companies.statements.periods import period_from_code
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


def pack_table(group: PeerGroup, period: str, keys: list[str], matrix: Floats) -> dict[str, Any]:
    """A row for `insert_frame`: through the ORM, PostgreSQL would be sent it as text."""
    packed = matrix.tobytes()
    return {"group_id": group.pk, "period": period, "keys": json.dumps(keys), "packed": packed}


def whole_tables(group: PeerGroup, keys: list[str]) -> dict[int, Floats]:
    """The group's matrix at each period, or none at all if any has other keys."""
    stored = GroupTable.objects.filter(group=group)
    found = select_frame(stored, period="period", names="keys", packed="packed")
    if any(names != keys for names in found["names"]):
        return {}
    return {
        period_from_code(period): np.frombuffer(packed, _FLOAT).reshape(len(keys), -1)
        for period, packed in zip(found["period"], found["packed"], strict=True)
    }


def load_table(group: PeerGroup, period: str, keys: Sequence[str]) -> pd.DataFrame:
    """By company id. A period without a ranking gives no rows, and an unknown key NaN."""
    tables = GroupTable.objects.filter(group=group, period=period)
    # The table may be replaced between the two queries.
    while described := tables.values_list("pk", "keys", Length("packed")).first():
        pk, stored, size = described
        wanted, step = [k for k in stored if k == "company_id" or k in keys], size // len(stored)
        pieces = (_piece(stored.index(key) * step, step) for key in wanted)
        if found := tables.filter(pk=pk).values_list(*pieces).first():
            columns = {
                k: np.frombuffer(piece, _FLOAT) for k, piece in zip(wanted, found, strict=True)
            }
            index = columns["company_id"].astype(int)
            return pd.DataFrame({key: columns.get(key, np.nan) for key in keys}, index=index)
    return pd.DataFrame(columns=list(keys), dtype=float)


def _piece(start: int, length: int) -> Func:
    """A large group's table takes megabytes, of which a page needs a few columns."""
    return Func("packed", start + 1, length, function="SUBSTR", output_field=BinaryField())
