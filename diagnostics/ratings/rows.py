"""Results as rows of the ratings' tables. Nothing here needs a database or a broker."""

from typing import Any, cast

import pandas as pd
from django.db.models import Field

from companies.statements.frames import map_distinct
from companies.statements.periods import period_code
from diagnostics.methods.diagnosis import Diagnosis
from diagnostics.methods.methodology import Methodology
from diagnostics.methods.peer_rating.rating import BLOCK_COLUMNS
from diagnostics.ratings.models import GroupFit, PeerGroup, Rating
from diagnostics.ratings.revising import group_fit
from diagnostics.ratings.tables import measure_matrix, table_keys

STORED = [f.attname for f in Rating._meta.concrete_fields if f.name not in ("id", "organisation")]


def unstored_results(
    group: PeerGroup, diagnosis: Diagnosis, methodology: Methodology, company: str, period: int
) -> tuple[list[Rating], GroupFit]:
    """What `publish` would store of one company, and of its group at one period."""
    results = with_period_codes(diagnosis.results).assign(company_id=None)
    keys = [*table_keys(methodology), *(columns.rating for columns in BLOCK_COLUMNS.values())]
    matrix = measure_matrix(results[diagnosis.results["period"] == period], keys)
    ratings = []
    for row in results[results["company"] == company].to_dict("records"):
        own = {name: _as_stored(name, row[name]) for name in STORED if name in row}
        ratings.append(Rating(group=group, **own))
        ratings[-1].set_peer_results(row)
    return ratings, group_fit(group, period, dict(zip(keys, matrix, strict=True)), diagnosis)


def _as_stored(name: Any, value: Any) -> Any:
    return None if pd.isna(value) else cast(Field, Rating._meta.get_field(name)).to_python(value)


def with_period_codes(results: pd.DataFrame) -> pd.DataFrame:
    def code(period: float) -> str:
        return period_code(int(period)) if period else ""

    periods = ("period", "filing_period", "episode_start")
    return results.assign(**{name: map_distinct(results[name].fillna(0), code) for name in periods})
