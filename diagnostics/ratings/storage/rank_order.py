"""Ratings of many groups and periods in the order of their ranks, a page at a time."""

from functools import reduce
from operator import or_

import numpy as np
from django.db.models import Count, Q, QuerySet

from companies.common.db.bulk import select_frame
from companies.statements.frames import rows_by
from diagnostics.ratings.models import Rating
from diagnostics.ratings.storage.sheets import RATING_KEY, peer_columns, with_peer_results

_RANKINGS = ("-period", "group__key")


class InRankOrder:
    """A sequence of ratings in rank order, for a paginator inside one snapshot.

    Only the rankings that a page touches are sorted.
    """

    def __init__(self, ratings: QuerySet[Rating]) -> None:
        self.ratings = ratings
        sizes = ratings.values("period", "group").annotate(size=Count("pk")).order_by(*_RANKINGS)
        self.rankings = select_frame(sizes, period="period", group="group", size="size")
        self.starts = np.cumsum([0, *self.rankings["size"]])

    def __len__(self) -> int:
        return int(self.starts[-1])

    def __getitem__(self, page: slice) -> list[Rating]:
        start, stop, _step = page.indices(len(self))
        if start >= stop:
            return []
        first, last = np.searchsorted(self.starts, [start, stop - 1], side="right") - 1
        ids = self._ids(first, last)[start - self.starts[first] : stop - self.starts[first]]
        found = {r.pk: r for r in with_peer_results(self.ratings.filter(pk__in=ids))}
        return [found[pk] for pk in ids]

    def _ids(self, first: int, last: int) -> list[int]:
        """Return the rating ids of rankings `first` to `last`, by rank and then by identifier."""
        touched = self.rankings.iloc[first : last + 1]
        each = (
            Q(period=period, group__in=touched["group"].take(rows).tolist())
            for period, rows in rows_by(touched, "period").items()
        )
        ratings = self.ratings.filter(reduce(or_, each))
        placed = select_frame(
            ratings.order_by(*_RANKINGS, "company__identifier"), pk="pk", **RATING_KEY
        )
        ranking = np.repeat(np.arange(len(touched)), touched["size"])
        order = np.lexsort((peer_columns(placed, ["peer_rank"])["peer_rank"], ranking))
        return placed["pk"].take(order).tolist()
