"""Compares a frozen result with the one that today's data would give."""

import pandas as pd

from diagnostics.methods.programmes.record import differing
from diagnostics.methods.programmes.review import Review

_FACTS = ["group", "bar"]
_SHOWN = ["row", "rank", "outcome", "selected"]


def changes_since(frozen: Review, today: Review) -> pd.DataFrame:
    """List the companies whose inputs or outcome differ, those whose selection does first.

    Indexed by identifier, with each of `_SHOWN` as `…_then` and `…_now`. A rank that moved only
    because others did is no change.
    """
    then, now = _by_company(frozen), _by_company(today)
    both = then.add_suffix("_then").join(now.add_suffix("_now"), how="outer")
    before, after = (_inputs(each).reindex(both.index) for each in (frozen, today))
    both["new_inputs"] = differing(before, after)
    both["enters"] = both["selected_now"].eq(True) & both["selected_then"].ne(True)
    both["leaves"] = both["selected_then"].eq(True) & both["selected_now"].ne(True)
    changed = both[both["new_inputs"] | (both["outcome_then"] != both["outcome_now"])]
    return changed.sort_values(
        ["leaves", "enters", "rank_then", "rank_now"], ascending=[False, False, True, True]
    )


def _by_company(review: Review) -> pd.DataFrame:
    return review.table.assign(row=review.table.index).set_index("company")[_SHOWN]


def _inputs(review: Review) -> pd.DataFrame:
    firms, values = review.record.candidates.firms, review.record.candidates.values
    inputs = firms[_FACTS].join(values.add_prefix("value "))
    return inputs.set_axis(firms["company"].tolist())
