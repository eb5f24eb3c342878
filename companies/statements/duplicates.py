"""One filing for each company and period, whatever the order of the rows."""

import numpy as np
import pandas as pd

from companies.statements.frames import Statements
from companies.statements.notices import Level, Notice
from companies.statements.notices import gettext_noop as _

_KEY = ["company", "period"]
_COPY = _("An exact copy of row %(row)s, so it is ignored.")
_CONFLICT = _(
    "Conflicts with row %(row)s for the same company and period. "
    "That row is kept, as its assets are larger."
)
_TIED_CONFLICT = _(
    "Conflicts with row %(row)s for the same company and period, and their assets do not tell "
    "them apart. That row is kept: check that it is the right one."
)


def without_duplicates(statements: Statements) -> tuple[Statements, list[Notice]]:
    """Ignore exact copies. Of rows in conflict, keep the one with the larger assets."""
    filings = statements.filings.reset_index(drop=True)
    repeated = np.flatnonzero(filings.duplicated(_KEY, keep=False))
    if not len(repeated):
        return statements, []

    amounts = statements.amounts.iloc[repeated].sort_index(axis="columns")
    rivals = filings.iloc[repeated].assign(
        position=repeated,
        assets=np.nan_to_num(statements.line("1600")[repeated], nan=-np.inf),
        unknowns=amounts.isna().sum(axis="columns").to_numpy(),
        content=pd.util.hash_pandas_object(amounts.fillna(np.inf), index=False).to_numpy(),
    )
    # Among equals the shortest name wins: a head office's is shorter than its branch's.
    rivals["name_length"] = rivals["name"].str.len().where(rivals["name"] != "")
    rivals = rivals.sort_values(
        ["assets", "unknowns", "name_length", "name", "content", "industry", "position"],
        ascending=[False, True, True, True, True, False, True],
    )
    winners = rivals.groupby(_KEY).transform("first")
    lost = rivals["position"] != winners["position"]

    notices = [
        _notice(statements, loser, winner)
        for loser, winner in zip(
            rivals[lost].to_dict("records"), winners[lost].to_dict("records"), strict=True
        )
    ]
    kept = np.ones(len(statements), dtype=bool)
    kept[rivals["position"][lost]] = False
    return statements.take(kept), notices


def _notice(statements: Statements, loser: dict, winner: dict) -> Notice:
    if loser["content"] == winner["content"] and loser["industry"] == winner["industry"]:
        code, template = "exact_copy", _COPY
    else:
        code, template = "conflict", _CONFLICT
        if loser["assets"] == winner["assets"]:
            template = _TIED_CONFLICT
    elsewhere = f" ({winner['sheet']})" if winner["sheet"] != loser["sheet"] else ""
    row = f"{winner['row']}{elsewhere}"
    return statements.notice(loser["position"], Level.SKIPPED, code, template, row=row)
