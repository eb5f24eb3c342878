"""A programme's rules, inputs and result as one JSON document, verified by its digest."""

from dataclasses import dataclass, field, replace
from functools import cached_property
from hashlib import sha256
from typing import Any, Literal, Self

import msgspec
import numpy as np
import pandas as pd

from diagnostics.methods.programmes.candidates import Candidates
from diagnostics.methods.programmes.decision import Decision, decide
from diagnostics.methods.programmes.subjects import Subject
from diagnostics.methods.programmes.terms import Override, Terms

_TYPES = {"number": "float64", "integer": "int64", "text": "str"}


@dataclass(frozen=True)
class Record:
    """A programme's rules, inputs and result.

    `subjects` describes the figures as the methodology of that day did. The format covers the
    method too: whatever would change a result needs a new version of both.
    """

    terms: Terms
    subjects: dict[str, Subject]
    methodology_version: int
    collinearity_limit: float
    from_list: bool
    overrides: tuple[Override, ...]
    candidates: Candidates
    decision: Decision
    format_version: Literal[1] = 1

    def dump(self) -> bytes:
        return msgspec.json.encode(self, enc_hook=_columns)

    @classmethod
    def load(cls, content: bytes) -> Self:
        return msgspec.json.decode(content, type=cls, dec_hook=_frame)

    @cached_property
    def digest(self) -> str:
        return digest_of(self.dump())

    def cells(self, key: str) -> np.ndarray:
        """Return the candidates' values of one figure, as a cached array."""
        return self._cells[key]

    @cached_property
    def _cells(self) -> dict[str, np.ndarray]:
        return {str(key): column.to_numpy() for key, column in self.candidates.values.items()}

    def recomputed(self) -> Self:
        return replace(self, decision=decide(self.terms, self.candidates, self.overrides))


def digest_of(content: bytes) -> str:
    return sha256(content).hexdigest()


@dataclass(frozen=True)
class Verification:
    """The result of verifying a record.

    `differing` names the companies whose stored result is not the one that the inputs give.
    """

    is_intact: bool
    is_reproduced: bool = False
    differing: list[str] = field(default_factory=list)


def verify(content: bytes, digest: str) -> Verification:
    if digest_of(content) != digest:
        return Verification(is_intact=False)
    stored = Record.load(content)
    was, now = stored.decision, stored.recomputed().decision
    differs = differing(was.standings, now.standings) | differing(was.scaled, now.scaled)
    companies = stored.candidates.firms["company"][differs].tolist()
    return Verification(True, not companies and was.fences == now.fences, companies)


def differing(before: pd.DataFrame, after: pd.DataFrame) -> pd.Series:
    """Flag the rows that differ between two frames. Unknown equals unknown."""
    return ((before != after) & ~(before.isna() & after.isna())).any(axis=1)


def _columns(frame: pd.DataFrame) -> dict[str, Any]:
    """Encode a frame for JSON. An unknown number is null, and one off the scale "inf" or "-inf"."""
    columns = {}
    for name, column in frame.items():
        kind = {"f": "number", "i": "integer"}.get(column.dtype.kind, "text")
        cells = column.tolist()
        for row in np.flatnonzero(np.isinf(column)) if kind == "number" else ():
            cells[row] = str(cells[row])
        columns[str(name)] = {"type": kind, "cells": cells}
    return columns


def _frame(kind: type, columns: dict[str, Any]) -> pd.DataFrame:
    typed = (pd.Series(each["cells"], dtype=_TYPES[each["type"]]) for each in columns.values())
    return pd.DataFrame(dict(zip(columns, typed, strict=True)))
