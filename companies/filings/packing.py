"""Packs a filing's amounts into one byte string for storage, instead of a hundred columns."""

import numpy as np
import pandas as pd

from companies.filings.models import Layout
from companies.statements.frames import Floats

_FLOAT, _SHORT = np.dtype("<f8"), np.dtype("<f4")
_ROWS_AT_ONCE = 1_000


def pack(amounts: pd.DataFrame) -> tuple[Layout, list[bytes]]:
    keys = sorted(amounts.columns)
    same = (layout for layout in Layout.objects.all() if layout.keys == keys)
    layout = next(same, None) or Layout.objects.create(keys=keys)
    packed: list[bytes] = []
    columns, order = amounts.to_numpy(dtype=_FLOAT), amounts.columns.get_indexer(pd.Index(keys))
    for start in range(0, len(amounts), _ROWS_AT_ONCE):
        packed += _as_bytes(columns[start : start + _ROWS_AT_ONCE].take(order, axis=1))
    return layout, packed


def _as_bytes(rows: Floats) -> list[bytes]:
    """Encode each row as float32 if that is lossless, and otherwise as float64.

    Whole amounts under 16 billion roubles, which most firms have, lose nothing in 32 bits.
    """
    with np.errstate(over="ignore"):
        short = rows.astype(_SHORT)
    is_exact = ((short == rows) | np.isnan(rows)).all(axis=1).tolist()
    return [(short if exact else rows)[at].tobytes() for at, exact in enumerate(is_exact)]


def unpack(layout_ids: pd.Series, packed: pd.Series) -> pd.DataFrame:
    layouts = list(Layout.objects.filter(pk__in=layout_ids.unique().tolist()))
    keys = pd.Index(sorted({key for layout in layouts for key in layout.keys}), dtype="str")
    # A row for each key, as pandas holds a frame and as the methods read it.
    matrix = np.full((len(keys), len(packed)), np.nan)
    runs = packed.to_numpy()
    sizes = np.fromiter(map(len, runs), int, len(runs))
    for layout in layouts:
        rows, width = np.flatnonzero(layout_ids == layout.pk), len(layout.keys)
        amounts, is_short = np.empty((len(rows), width)), sizes[rows] < width * _FLOAT.itemsize
        for kind, among in ((_SHORT, is_short), (_FLOAT, ~is_short)):
            joined = b"".join(runs[rows[among]])
            amounts[among] = np.frombuffer(joined, kind).reshape(among.sum(), width)
        columns = keys.get_indexer(layout.keys)
        matrix[columns if len(layouts) == 1 else np.ix_(columns, rows)] = amounts.T
    return pd.DataFrame(matrix.T, columns=keys, index=packed.index, copy=False)
