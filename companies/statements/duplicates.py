"""Keeps one filing for each company and period, whatever the order of the rows."""

from typing import Any

import numpy as np
import pandas as pd

from companies.statements.frames import SLOT, Statements
from companies.statements.notices import Level, Notice
from companies.statements.notices import gettext_noop as _

_COPY = _("An exact copy of %(other)s, so it is ignored.")
_CORRECTED = _("A later correction of this filing is in %(other)s, and that one is kept.")
_CONFLICT = _(
    "Conflicts with %(other)s for the same company and period. "
    "That one is kept, as its assets are larger."
)
_TIED_CONFLICT = _(
    "Conflicts with %(other)s for the same company and period, and their assets do not tell "
    "them apart. That one is kept: check that it is the right one."
)


def without_duplicates(statements: Statements) -> tuple[Statements, list[Notice]]:
    """Join a filing's parts, and ignore exact copies. In a conflict the larger assets win."""
    if not statements.filings.duplicated(SLOT).any():
        return statements, []
    statements = _with_parts_joined(statements)
    repeated = np.flatnonzero(statements.filings.duplicated(SLOT, keep=False))
    amounts = statements.amounts.iloc[repeated].sort_index(axis="columns")
    rivals = statements.filings.iloc[repeated].assign(
        position=repeated,
        assets=np.nan_to_num(statements.line("1600")[repeated], nan=-np.inf),
        unknowns=amounts.isna().sum(axis="columns").to_numpy(),
        content=pd.util.hash_pandas_object(amounts.fillna(np.inf), index=False).to_numpy(),
    )
    # A correction's number counts only against another's.
    numbered = rivals.groupby(SLOT)["correction"].transform("min") >= 0
    rivals["correction"] = rivals["correction"].where(numbered, 0)
    # Among equals the shortest name wins: a head office's is shorter than its branch's.
    rivals["name_length"] = rivals["name"].str.len().where(rivals["name"] != "")
    rivals = rivals.sort_values(
        [
            "correction",
            "assets",
            "unknowns",
            "name_length",
            "name",
            "content",
            "industry",
            "position",
        ],
        ascending=[False, False, True, True, True, True, False, True],
    )
    winners = rivals.groupby(SLOT).transform("first")
    lost = rivals["position"] != winners["position"]
    reported = lost & (rivals["comparative_of"] == 0)
    pairs = zip(
        rivals[reported].to_dict("records"), winners[reported].to_dict("records"), strict=True
    )
    kept = np.ones(len(statements), dtype=bool)
    kept[rivals["position"][lost]] = False
    return statements.take(kept), [_notice(statements, *pair) for pair in pairs]


def _with_parts_joined(statements: Statements) -> Statements:
    """Join a filing's parts, such as a balance sheet and a profit and loss in separate files."""
    filings = statements.filings
    rows = np.flatnonzero(filings.duplicated(SLOT, keep=False))
    slots = filings.iloc[rows].groupby(SLOT).ngroup().to_numpy()
    overlaps = statements.amounts.iloc[rows].groupby(slots).count().max(axis="columns") > 1
    apart = ~overlaps.to_numpy()[slots]
    if not apart.any():
        return statements
    rows, slots = rows[apart], slots[apart]
    parts = filings.iloc[rows]
    texts = parts[["name", "industry"]]
    joined = parts.drop(columns=texts.columns).join(texts.mask(texts == "")).groupby(slots).first()
    joined = joined.fillna({"name": "", "industry": ""}).assign(
        edition=parts["edition"].groupby(slots).max(),
        simplified=parts["simplified"].groupby(slots).any(),
        derived=(parts["derived"] + " ").groupby(slots).sum().str.strip(),
    )
    whole = Statements(joined, statements.amounts.iloc[rows].groupby(slots).first())
    return Statements.concat([statements.take(np.delete(np.arange(len(filings)), rows)), whole])


def _notice(statements: Statements, loser: dict[Any, Any], winner: dict[Any, Any]) -> Notice:
    code, template = (
        "conflict",
        _TIED_CONFLICT if loser["assets"] == winner["assets"] else _CONFLICT,
    )
    if loser["content"] == winner["content"] and loser["industry"] == winner["industry"]:
        code, template = "exact_copy", _COPY
    elif loser["correction"] < winner["correction"]:
        code, template = "corrected", _CORRECTED
    other = statements.notice(winner["position"], Level.INFO, "", "").place
    return statements.notice(loser["position"], Level.SKIPPED, code, template, other=other)
