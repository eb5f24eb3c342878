"""Writes a diagnosis over the stored results of some peer groups."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from companies.common.db.bulk import batches
from companies.organisations.bulk import as_rows, insert_frame
from companies.organisations.scope import TenantModel
from companies.statements.frames import map_distinct
from companies.statements.periods import period_code
from diagnostics.methods.contract import Kind
from diagnostics.methods.diagnosis import Diagnosis
from diagnostics.methods.results import RESULTS
from diagnostics.ratings.models import GroupFit, GroupTable, PeerGroup, PeerSheet, Rating
from diagnostics.ratings.storage.incremental import Unchanged
from diagnostics.ratings.storage.revising import Reviser, Revision

STORED = [f.attname for f in Rating._meta.concrete_fields if f.name not in ("id", "organisation")]


class NewResults:
    """The rows to store for a diagnosis, built early so that `write` holds its lock briefly."""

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
    """Delete the changed companies' ratings, and the outdated fits, sheets and table parts."""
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
