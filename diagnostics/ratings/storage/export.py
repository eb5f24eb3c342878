"""Every result among peers, for an organisation's export of all its data."""

from collections.abc import Iterator

import pandas as pd

from companies.common.db.bulk import batches, select_frame
from diagnostics.methods.results import PEER_RESULTS
from diagnostics.ratings.models import Rating
from diagnostics.ratings.storage.sheet_format import WHOLES
from diagnostics.ratings.storage.sheets import RATING_KEY, peer_columns


def unpacked_sheets() -> Iterator[pd.DataFrame]:
    ratings = Rating.objects.order_by("pk")
    for batch in batches(list(ratings.values_list("pk", flat=True))):
        named = {"rating_id": "pk", "identifier": "company__identifier", "peer_group": "group__key"}
        placed = select_frame(
            ratings.filter(pk__range=(batch[0], batch[-1])), **named, **RATING_KEY
        )
        results = placed.assign(company=placed["identifier"], **peer_columns(placed, PEER_RESULTS))
        results = results.astype(dict.fromkeys(WHOLES, "Int64"))
        yield results[["rating_id", "company", "period", "peer_group", *PEER_RESULTS]]
