"""Reads Parquet files. The column names become the first row."""

from contextlib import suppress

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
import pyarrow.parquet as pq

from companies.readers.limits import check_table_size, check_unpacked_size
from companies.readers.sheet import Column, Sheet


def read_parquet(content: bytes) -> Sheet:
    file = pq.ParquetFile(pa.BufferReader(content))
    about = file.metadata
    check_table_size(about.num_rows, about.num_columns)
    groups = (about.row_group(index) for index in range(about.num_row_groups))
    check_unpacked_size(sum(group.total_byte_size for group in groups), len(content))
    # As dictionaries, so that one long text in every row is measured before it is unfolded.
    texts = [field.name for field in file.schema_arrow if _is_text(field.type)]
    table = pq.ParquetFile(pa.BufferReader(content), read_dictionary=texts).read()
    check_unpacked_size(sum(map(_unfolded_size, table.columns)), 1 << 40)
    return Sheet(
        "", [_column(name, table.column(at)) for at, name in enumerate(table.column_names)]
    )


def _is_text(kind: pa.DataType) -> bool:
    return bool(
        pa.types.is_string(kind) or pa.types.is_large_string(kind) or pa.types.is_binary(kind)
    )


def _unfolded_size(cells: pa.ChunkedArray) -> int:
    if not (pa.types.is_dictionary(cells.type) and _is_text(cells.type.value_type)):
        return 0
    lengths = (pc.binary_length(chunk.dictionary).take(chunk.indices) for chunk in cells.chunks)
    return sum(pc.sum(each).as_py() or 0 for each in lengths)


def _as_integers_if_whole(cells: pa.ChunkedArray) -> pa.ChunkedArray:
    """Cast whole floats to integers: INNs with a gap are stored as floats, shown as 5.001e+11."""
    if pa.types.is_float64(cells.type):
        with suppress(pa.ArrowInvalid):
            return cells.cast(pa.int64())
    return cells


def _column(name: str, cells: pa.ChunkedArray) -> Column:
    if pa.types.is_dictionary(cells.type):
        cells = cells.cast(cells.type.value_type)
    kind = cells.type
    if pa.types.is_nested(kind):
        cells = pa.chunked_array([pa.repeat(f"<{kind}>", len(cells))])
    texts = pc.fill_null(_as_integers_if_whole(cells).cast(pa.string()), "")
    with_header = pa.concat_arrays([pa.array([name], pa.string()), *texts.chunks])
    if not (pa.types.is_integer(kind) or pa.types.is_floating(kind) or pa.types.is_decimal(kind)):
        return Column(with_header)
    numbers = pc.cast(cells, pa.float64(), safe=False).to_numpy()
    return Column(with_header, np.append(np.nan, numbers))
