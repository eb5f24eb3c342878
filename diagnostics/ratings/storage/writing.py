"""Writes a diagnosis over the stored results of some peer groups."""

from collections.abc import Sequence
from typing import Any, cast

import numpy as np
import pandas as pd
from django.db.models import Field

from companies.common.db.bulk import batches
from companies.organisations.bulk import as_rows, insert_frame
from companies.organisations.scope import TenantModel
from companies.statements.frames import map_distinct
from companies.statements.periods import period_code
from diagnostics.methods.contract import Kind
from diagnostics.methods.diagnosis import Diagnosis
from diagnostics.methods.methodology import Methodology
from diagnostics.methods.peer_rating.rating import BLOCK_COLUMNS
from diagnostics.methods.results import RESULTS
from diagnostics.ratings.models import GroupFit, GroupTable, PeerGroup, PeerSheet, Rating
from diagnostics.ratings.storage.incremental import Unchanged
from diagnostics.ratings.storage.revising import Reviser, Revision, group_fit
from diagnostics.ratings.storage.tables import measure_matrix, table_keys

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


class NewResults:
    """Lays out its rows when it is made, so that `write` holds its lock for less time."""

    def __init__(self, groups: Sequence[PeerGroup], diagnosis: Diagnosis, kept: Unchanged) -> None:
        results = with_period_codes(diagnosis.results).assign(
            group_id=diagnosis.results["group"].map({group.key: group.pk for group in groups}),
            methodology_version=diagnosis.histories.methodology.version,
        )
        self._revisions = revised = list(map(Reviser(diagnosis, kept).revise, groups))
        self._rows: dict[type[TenantModel], pd.DataFrame] = {
            # A ranking's rows lie together, so that it is read from few of the database's pages.
            Rating: results[STORED].take(np.argsort(diagnosis.results["period"], kind="stable")),
            GroupFit: as_rows([fit for revision in revised for fit in revision.fits]),
            GroupTable: pd.DataFrame(table for revision in revised for table in revision.tables),
            PeerSheet: pd.DataFrame(sheet for revision in revised for sheet in revision.sheets),
        }

    def write(self) -> None:
        """Replace what is outdated. The caller holds the groups' locks, in a transaction."""
        whole = [r.group for r in self._revisions if r.is_whole and r.group.rated_version]
        for model in (Rating, GroupFit, GroupTable, PeerSheet):
            model.objects.filter(group__in=whole).delete()
        for revision in (revision for revision in self._revisions if not revision.is_whole):
            _delete_outdated(revision)
        for table, rows in self._rows.items():
            insert_frame(table, rows)


def _delete_outdated(revision: Revision) -> None:
    """Make room for the changed companies, and for the others' new results among their peers."""
    for batch in batches(sorted(revision.outdated_companies)):
        Rating.objects.filter(group=revision.group, company__in=batch).delete()
    for model in (GroupFit, PeerSheet):
        model.objects.filter(group=revision.group, period__in=revision.outdated_periods).delete()
    for period, parts in revision.outdated_parts.items():
        GroupTable.objects.filter(group=revision.group, period=period, part__in=parts).delete()


def with_period_codes(results: pd.DataFrame) -> pd.DataFrame:
    def code(period: float) -> str:
        return period_code(int(period)) if period else ""

    periods = ["period", "filing_period", *(n for n, r in RESULTS.items() if r.kind is Kind.PERIOD)]
    return results.assign(**{name: map_distinct(results[name].fillna(0), code) for name in periods})
