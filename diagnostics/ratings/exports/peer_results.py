"""Every result among peers, for an organisation's export of all its data."""

from collections.abc import Iterator

import pandas as pd

from companies.common.db.bulk import batches, select_frame
from diagnostics.ratings.models import Rating
from diagnostics.ratings.peer_results import PEER_RESULTS, WHOLES
from diagnostics.ratings.sheets import SEAT, peer_columns


def unpacked_sheets() -> Iterator[pd.DataFrame]:
    ratings = Rating.objects.order_by("pk")
    for batch in batches(list(ratings.values_list("pk", flat=True))):
        named = {"rating_id": "pk", "identifier": "company__identifier", "peer_group": "group__key"}
        seats = select_frame(ratings.filter(pk__range=(batch[0], batch[-1])), **named, **SEAT)
        results = seats.assign(company=seats["identifier"], **peer_columns(seats, PEER_RESULTS))
        results = results.astype(dict.fromkeys(WHOLES, "Int64"))
        yield results[["rating_id", "company", "period", "peer_group", *PEER_RESULTS]]
