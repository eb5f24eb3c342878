"""The results that depend on peers, and how a sheet of them is packed. No database is needed."""

import json
from collections.abc import Iterator, Mapping, Sequence
from itertools import accumulate, chain
from typing import Any, Generic, TypeVar

import numpy as np
import pandas as pd

from companies.statements.frames import Positions

Value = TypeVar("Value")
# Few enough for a page to read one company's sheet, and enough for a group to be written quickly.
COMPANIES_ON_A_SHEET = 128


class _Result(Generic[Value]):
    def __get__(self, rating: object, owner: type) -> Value:
        """Reached only where the instance has no value of its own."""
        if rating is None:
            return self  # type: ignore[return-value]
        raise RuntimeError("A result among peers was used without `with_peer_results`.")


class _Number(_Result[float | None]): ...


class _Whole(_Result[int | None]): ...


class _Text(_Result[str]): ...


class PeerResults:
    """One corrected filing changes these for its whole group, so they are not columns of a row.

    Their order and kinds are the stored format: changing either takes a migration.
    """

    distance = _Number()
    distance_rating = _Number()
    risk_class = _Whole()
    peer_rank = _Whole()
    peer_count = _Whole()
    concentration = _Number()
    solvency_rating = _Number()
    solvency_class = _Whole()
    solvency_rank = _Whole()
    activity_rating = _Number()
    activity_class = _Whole()
    activity_rank = _Whole()
    efficiency_rating = _Number()
    efficiency_class = _Whole()
    efficiency_rank = _Whole()
    peer_reason = _Text()
    clipped_indicators = _Text()
    filled_indicators = _Text()
    benchmark = _Text()

    value_added_rating = _Number()
    value_added_yearly = _Number()
    value_added_level = _Whole()
    value_added_own_level = _Whole()
    value_added_long_run = _Number()
    value_added_verdict = _Text()
    value_added_reason = _Text()

    wc_current_assets_change = _Number()
    wc_liabilities_change = _Number()
    wc_current_assets_change_ratio = _Number()
    wc_liabilities_change_ratio = _Number()
    wc_rating_before = _Number()
    wc_rating_after = _Number()
    wc_level_after = _Whole()
    wc_sample = _Text()
    wc_correlation = _Number()
    wc_reason = _Text()

    def set_peer_results(self, results: Mapping[Any, Any]) -> None:
        """NaN becomes None."""
        for name in (*NUMBERS, *WHOLES):
            value, plain = results[name], int if name in WHOLES else float
            setattr(self, name, plain(value) if value == value else None)
        for name in TEXTS:
            setattr(self, name, str(results[name]))


NUMBERS, WHOLES, TEXTS = (
    [name for name, result in vars(PeerResults).items() if isinstance(result, kind)]
    for kind in (_Number, _Whole, _Text)
)
PEER_RESULTS = [name for name in vars(PeerResults) if name in (*NUMBERS, *WHOLES, *TEXTS)]
# A 32-bit float is exact up to 16 million, and can be unknown. A text is its place in the words.
_SECTIONS = {"<i8": ["company_id"], "<f8": NUMBERS, "<f4": WHOLES, "<u2": TEXTS}
_KINDS = {name: np.dtype(kind) for kind, names in _SECTIONS.items() for name in names}
*_starts, WIDTH = accumulate((kind.itemsize for kind in _KINDS.values()), initial=0)
_STARTS = dict(zip(_KINDS, _starts, strict=True))


def span_of(names: Sequence[str]) -> tuple[int, int]:
    """Where these columns start, and how far they reach, in bytes for each company."""
    start = min(_STARTS[name] for name in names)
    return start, max(_STARTS[name] + _KINDS[name].itemsize for name in names) - start


def pack_sheets(results: Mapping[str, np.ndarray], rows: Positions) -> Iterator[dict[str, Any]]:
    """Of the `rows` of one group and period, in the order of the companies' ids."""
    rows = rows[np.argsort(results["company_id"][rows])]
    ids, numbers, wholes, texts = (
        np.array([results[name][rows] for name in names], object if names is TEXTS else kind)
        for kind, names in _SECTIONS.items()
    )
    codes, words = pd.factorize(texts.ravel())
    quoted = np.array(list(map(json.dumps, words)), object)
    for start in range(0, len(rows), COMPANIES_ON_A_SHEET):
        held = np.s_[:, start : start + COMPANIES_ON_A_SHEET]
        coded = codes.reshape(texts.shape)[held]
        is_used = np.bincount(coded.ravel(), minlength=len(words)) > 0
        places = (np.cumsum(is_used) - 1).astype("<u2")[coded]
        sections = (ids[held], numbers[held], wholes[held], places)
        yield {
            "last_company": int(ids[held][0, -1]),
            "words": f"[{', '.join(quoted[is_used])}]",
            "packed": b"".join(section.tobytes() for section in sections),
        }


def unpack_sheets(sheets: Sequence[Sequence[Any]], names: Sequence[str]) -> dict[str, np.ndarray]:
    """Their columns end to end. A sheet is its ids, the `span_of` the names, and its words."""
    ids, spans, *words = zip(*sheets, strict=True)
    sizes = [len(of_sheet) // _KINDS["company_id"].itemsize for of_sheet in ids]
    columns, first = {"company_id": np.frombuffer(b"".join(ids), "<i8")}, span_of(names)[0]
    for name in names:
        start = _STARTS[name] - first
        end = start + _KINDS[name].itemsize
        pieces = (span[start * size : end * size] for span, size in zip(spans, sizes, strict=True))
        columns[name] = np.frombuffer(b"".join(pieces), _KINDS[name])
    if words:
        of_each = list(map(json.loads, words[0]))
        every_word = np.array(list(chain(*of_each)), object)
        before = np.repeat(np.cumsum([0, *map(len, of_each[:-1])]), sizes)
        columns |= {name: every_word[before + columns[name]] for name in names if name in TEXTS}
    return columns
