"""Amounts as they are stored: one run of bytes for each filing, not a hundred columns."""

import numpy as np
import pandas as pd

from companies.filings.models import Layout

_FLOAT = np.dtype("<f8")


def pack(amounts: pd.DataFrame) -> tuple[Layout, list[bytes]]:
    keys = sorted(amounts.columns)
    same = (layout for layout in Layout.objects.all() if layout.keys == keys)
    layout = next(same, None) or Layout.objects.create(keys=keys)
    matrix = np.ascontiguousarray(amounts[keys].to_numpy(dtype=_FLOAT))
    return layout, [row.tobytes() for row in matrix]


def unpack(layout_ids: pd.Series, packed: pd.Series) -> pd.DataFrame:
    layouts = list(Layout.objects.filter(pk__in=layout_ids.unique().tolist()))
    keys = pd.Index(sorted({key for layout in layouts for key in layout.keys}), dtype="str")
    matrix = np.full((len(packed), len(keys)), np.nan)
    for layout in layouts:
        rows = np.flatnonzero(layout_ids == layout.pk)
        amounts = np.frombuffer(b"".join(packed.iloc[rows]), _FLOAT).reshape(len(rows), -1)
        matrix[np.ix_(rows, keys.get_indexer(layout.keys))] = amounts
    return pd.DataFrame(matrix, columns=keys, index=packed.index)
