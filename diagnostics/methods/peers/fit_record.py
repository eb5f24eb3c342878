"""What is kept of a peer group at one period, in a form that JSON can hold."""

from collections.abc import Mapping
from functools import cached_property
from typing import Any

import numpy as np

from companies.statements.frames import Floats
from diagnostics.methods.methodology import Methodology
from diagnostics.methods.peer_rating.fit import PeerFit
from diagnostics.methods.peer_rating.rating import BLOCK_COLUMNS
from diagnostics.methods.peers.group_diagnosis import Fitted
from diagnostics.methods.peers.group_summary import BlockSummary, quartiles, summarise_block
from diagnostics.methods.peers.groups import NO_GROUP
from diagnostics.methods.settings.documents import from_plain, to_plain


class FitRecord:
    """Reads back the attributes that `fit_record` gave."""

    parameters: Any
    summary: Any
    stand_ins: Any

    @cached_property
    def fitted(self) -> Fitted:
        return from_plain(self.parameters, Fitted)

    @property
    def fit(self) -> PeerFit:
        return self.fitted.parameters.peers or PeerFit()

    def block_summary(self, block: str) -> BlockSummary | None:
        stored = self.summary["blocks"].get(block)
        return BlockSummary(**stored) if stored else None

    def quartiles(self, indicator: str) -> list[float]:
        """Return an indicator's three quartiles, or [] if too few companies know it."""
        return [float(text) for text in self.summary["quartiles"].get(indicator, [])]


def fit_record(
    key: str, fitted: Fitted, table: Mapping[str, Floats], methodology: Methodology
) -> dict[str, Any]:
    """Sum up the ranking of the group `key`, whose results are the columns of `table`."""
    ratings = {block: table[columns.rating] for block, columns in BLOCK_COLUMNS.items()}
    indicators = {name: table[name] for name in methodology.catalogue}
    typical = {} if key == NO_GROUP else quartiles(indicators, methodology.peers.min_companies)
    blocks = {b: vars(summarise_block(r)) for b, r in ratings.items() if not np.isnan(r).all()}
    return {
        "methodology_version": methodology.version,
        "companies": len(table["monitored"]),
        "monitored": int(table["monitored"].sum()),
        "stand_ins": int(table["stands_in"].sum()),
        "rated": int(np.sum(~np.isnan(table["distance_rating"]))),
        "parameters": to_plain(fitted),
        "summary": {
            "blocks": blocks,
            # As text, since JSON has no infinity.
            "quartiles": {name: list(map(str, values)) for name, values in typical.items()},
        },
    }
