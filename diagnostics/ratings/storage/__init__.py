"""Reads and writes ratings, and hides that some results are packed many companies to a row.

One corrected filing changes the results among peers for its whole group. Rewriting a row for each
company took longer than computing them, so they are packed. Import only from this module.
"""

from diagnostics.ratings.storage.incremental import Unchanged
from diagnostics.ratings.storage.rank_order import InRankOrder
from diagnostics.ratings.storage.ranking_rows import ratings_in_order
from diagnostics.ratings.storage.sheets import RATING_KEY, peer_columns, with_peer_results
from diagnostics.ratings.storage.tables import load_table
from diagnostics.ratings.storage.writing import NewResults

__all__ = [
    "RATING_KEY",
    "InRankOrder",
    "NewResults",
    "Unchanged",
    "load_table",
    "peer_columns",
    "ratings_in_order",
    "with_peer_results",
]
