"""Carries forward into a new revision the parts that only the previous one has."""

from collections.abc import Collection

import numpy as np
import pandas as pd

from companies.statements.frames import Flags, Statements
from companies.statements.lines import Form, codes_of


def with_earlier_parts(
    new: Statements, stored: Statements, previous: np.ndarray, lasting: Collection[str]
) -> tuple[Statements, Flags]:
    """Fill in the whole forms, the notes and the industry code that each new filing lacks.

    `previous` is its predecessor's row in `stored`, or -1. Also return which filings gained
    amounts.
    """
    follows, gained = previous >= 0, np.zeros(len(new), dtype=bool)
    if not follows.any():
        return new, gained
    old = stored.take(np.maximum(previous, 0))
    filings = new.filings.copy()
    kept: dict[str, Flags] = {}
    for form in (Form.BALANCE, Form.PROFIT_AND_LOSS, Form.CASH_FLOW):
        lacks = follows & ~new.has(form) & old.has(form)
        if lacks.any():
            codes = codes_of(form)
            kept |= dict.fromkeys(codes, lacks)
            derived = (
                old.filings["derived"]
                .str.split()
                .map(lambda all_, own=codes: " ".join(c for c in all_ if c in own))
            )
            filings["derived"] = filings["derived"].mask(
                lacks, (filings["derived"] + " " + derived).str.strip()
            )
            filings["simplified"] |= lacks & old.filings["simplified"] & (form is Form.BALANCE)
    kept |= {key: follows & np.isnan(new.line(key)) for key in (*codes_of(Form.NOTES), *lasting)}

    amounts = {key: new.line(key) for key in new.amounts.columns}
    for key, rows in kept.items():
        if (rows := rows & ~np.isnan(old.line(key))).any():
            amounts[key] = np.where(rows, old.line(key), new.line(key))
            gained |= rows
    uncoded = follows & (filings["industry"] == "").to_numpy()
    for column in ("industry", "edition"):
        filings[column] = filings[column].mask(uncoded, old.filings[column])
    return Statements(filings, pd.DataFrame(amounts, index=filings.index)), gained
