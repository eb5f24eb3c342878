"""Encodes columns in PostgreSQL's binary COPY format. The driver would need an object per cell."""

from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc
from psycopg.pq import Format

from companies.statements.frames import end_to_end

_ROWS_AT_ONCE, _BYTES_AT_ONCE = 10_000, 1 << 21
_HEADER, _TRAILER = b"PGCOPY\n\xff\r\n\0" + bytes(8), b"\xff\xff"
_NULL = b"\xff" * 4
_TEXTS = ("text", "varchar")
_NUMBERS = {
    "boolean": "?",
    "smallint": ">i2",
    "integer": ">i4",
    "bigint": ">i8",
    "double precision": ">f8",
}


def encode_chunks(
    columns: Sequence[np.ndarray], types: Sequence[str], driver: Any
) -> Iterator[Any]:
    """Yield the COPY stream in chunks, with NaN as NULL.

    A row is its count of fields, and a field is its length and its bytes.
    """
    yield _HEADER
    count, step = len(types).to_bytes(2, "big"), _rows_at_once(columns, types)
    for start in range(0, len(columns[0]), step):
        fields = (
            _fields(values[start : start + step], kind, driver)
            for values, kind in zip(columns, types, strict=True)
        )
        yield memoryview(end_to_end(pc.binary_join_element_wise(count, *fields, b"")))
    yield _TRAILER


def _rows_at_once(columns: Sequence[np.ndarray], types: Sequence[str]) -> int:
    blobs = (values for values, kind in zip(columns, types, strict=True) if kind == "bytea")
    longest = sum(max(map(len, values), default=0) for values in blobs)
    return min(_ROWS_AT_ONCE, 1 + _BYTES_AT_ONCE // (longest + 1))


def _fields(values: np.ndarray, kind: str, driver: Any) -> pa.Array:
    if kind in _NUMBERS:
        return _numbers(values, np.dtype(_NUMBERS[kind]))
    if kind == "bytea":
        return _with_lengths(values)
    codes, distinct = pd.factorize(values)
    if kind not in _TEXTS:
        oid = driver.adapters.types[kind].oid
        dump = driver.adapters.get_dumper_by_oid(oid, Format.BINARY)(type(None), driver).dump
        distinct = np.array([bytes(dump(value)) for value in distinct.tolist()], object)
    fields = pa.concat_arrays([_with_lengths(distinct), pa.array([_NULL])])
    return fields.take(codes % len(fields))


def _with_lengths(values: Any) -> pa.Array:
    """Prefix each value's bytes with their length. Text is encoded as UTF-8."""
    content = pa.array(values.astype(object, copy=False), pa.binary())
    sizes = np.diff(np.frombuffer(content.buffers()[1], np.int32, len(content) + 1))
    return pc.binary_join_element_wise(_as_binary(sizes.astype(">i4")), content, b"")


def _numbers(values: np.ndarray, kind: np.dtype) -> pa.Array:
    unknown = pd.isna(values)
    known = np.where(unknown, 0, values) if unknown.any() else values
    if kind.kind == "i" and np.abs(known).max() > np.iinfo(kind).max:
        raise OverflowError(f"A number does not fit in {kind.itemsize} bytes.")
    fields = np.empty(len(values), [("length", ">i4"), ("value", kind)])
    fields["length"], fields["value"] = kind.itemsize, known
    return pc.if_else(unknown, _NULL, _as_binary(fields)) if unknown.any() else _as_binary(fields)


def _as_binary(records: np.ndarray) -> pa.Array:
    ends = np.arange(len(records) + 1, dtype=np.int32) * records.itemsize
    buffers = [None, pa.py_buffer(ends), pa.py_buffer(records.tobytes())]
    return pa.Array.from_buffers(pa.binary(), len(records), buffers)
