"""Amounts as they are stored: one run of bytes for each filing, not a hundred columns."""

import numpy as np
import pandas as pd

from companies.filings.models import Layout

_FLOAT = np.dtype("<f8")
_ROWS_AT_ONCE = 1_000


def pack(amounts: pd.DataFrame) -> tuple[Layout, list[bytes]]:
    keys = sorted(amounts.columns)
    same = (layout for layout in Layout.objects.all() if layout.keys == keys)
    layout = next(same, None) or Layout.objects.create(keys=keys)
    packed: list[bytes] = []
    columns, order = amounts.to_numpy(dtype=_FLOAT), amounts.columns.get_indexer(pd.Index(keys))
    for start in range(0, len(amounts), _ROWS_AT_ONCE):
        packed += map(
            np.ndarray.tobytes, columns[start : start + _ROWS_AT_ONCE].take(order, axis=1)
        )
    return layout, packed


def unpack(layout_ids: pd.Series, packed: pd.Series) -> pd.DataFrame:
    layouts = list(Layout.objects.filter(pk__in=layout_ids.unique().tolist()))
    keys = pd.Index(sorted({key for layout in layouts for key in layout.keys}), dtype="str")
    # A row for each key, as pandas holds a frame and as the methods read it.
    matrix = np.full((len(keys), len(packed)), np.nan)
    for layout in layouts:
        rows = np.flatnonzero(layout_ids == layout.pk)
        amounts = np.frombuffer(b"".join(packed.to_numpy()[rows]), _FLOAT).reshape(len(rows), -1)
        columns = keys.get_indexer(layout.keys)
        matrix[columns if len(layouts) == 1 else np.ix_(columns, rows)] = amounts.T
    return pd.DataFrame(matrix.T, columns=keys, index=packed.index, copy=False)
