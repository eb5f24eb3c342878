"""The rating job: compute some peer groups, and make all of their results visible at once."""

from collections.abc import Sequence

import numpy as np
import pandas as pd
from django.db import transaction
from django.db.models import F

from companies.common.db.bulk import batches
from companies.filings.loading import current_filings, load_statements
from companies.jobs.models import Job
from companies.organisations.bulk import as_rows, insert_frame
from companies.statements.frames import Statements
from diagnostics.methodology.current import load_methodology
from diagnostics.methods.diagnosis import Diagnosis, diagnose
from diagnostics.methods.methodology import Methodology
from diagnostics.ratings.models import GroupFit, GroupTable, PeerGroup, PeerSheet, Rating
from diagnostics.ratings.revising import Reviser, Revision
from diagnostics.ratings.rows import STORED, with_period_codes
from diagnostics.ratings.scheduling import groups_of, lock_groups, stale_groups
from diagnostics.ratings.signals import results_published
from diagnostics.ratings.unchanged import Unchanged


def statements_of(group: PeerGroup) -> Statements:
    """The whole history of every company that has a filing in the group."""
    return load_statements(current_filings().filter(company__in=group.members.values("company")))


def rate_group(job: Job) -> None:
    """Compute without holding a lock, and start again if a group changed meanwhile."""
    while groups := list(stale_groups().filter(pk__in=groups_of(job))):
        methodology = load_methodology()
        unchanged = Unchanged.among(groups, methodology)
        diagnosis = _diagnose(groups, methodology, unchanged)
        if not unchanged.hold_for(diagnosis.fits):
            unchanged = Unchanged()
            diagnosis = _diagnose(groups, methodology, unchanged)
        publish(groups, diagnosis, unchanged)


def _diagnose(groups: Sequence[PeerGroup], methodology: Methodology, kept: Unchanged) -> Diagnosis:
    filings = current_filings().filter(kept.to_load(groups))
    statements = load_statements(filings, with_origins=False)
    return diagnose(statements, methodology, [group.key for group in groups], kept.seats)


def publish(groups: Sequence[PeerGroup], diagnosis: Diagnosis, unchanged: Unchanged) -> None:
    """Store results that were computed at the groups' versions, unless one is no longer so."""
    ids = {group.key: group.pk for group in groups}
    results = with_period_codes(diagnosis.results).assign(
        group_id=diagnosis.results["group"].map(ids),
        methodology_version=diagnosis.histories.methodology.version,
    )
    # A ranking's rows lie together, so that it is read from few of the database's pages.
    rows = results[STORED].take(np.argsort(diagnosis.results["period"], kind="stable"))
    revised = list(map(Reviser(diagnosis, unchanged).revise, groups))
    fits = as_rows([fit for revision in revised for fit in revision.fits])
    tables = pd.DataFrame(table for revision in revised for table in revision.tables)
    sheets = pd.DataFrame(sheet for revision in revised for sheet in revision.sheets)

    with transaction.atomic():
        now = lock_groups(PeerGroup.objects.filter(pk__in=ids.values()))
        if _versions(now) != _versions(groups):
            return
        PeerGroup.objects.filter(pk__in=ids.values()).update(rated_version=F("version"))
        _clear([r.group for r in revised if r.is_whole and r.group.rated_version])
        for revision in (revision for revision in revised if not revision.is_whole):
            _mend(revision)
        insert_frame(Rating, rows)
        insert_frame(GroupFit, fits)
        insert_frame(GroupTable, tables)
        insert_frame(PeerSheet, sheets)
        results_published.send(PeerGroup, diagnosis=diagnosis)


def _versions(groups: Sequence[PeerGroup]) -> set[tuple[int, int, int]]:
    return {(group.pk, group.version, group.rated_version) for group in groups}


def _clear(groups: Sequence[PeerGroup]) -> None:
    for model in (Rating, GroupFit, GroupTable, PeerSheet):
        model.objects.filter(group__in=groups).delete()


def _mend(revision: Revision) -> None:
    """Make room for the changed companies, and for the others' new results among their peers."""
    for batch in batches(sorted(revision.outdated_companies)):
        Rating.objects.filter(group=revision.group, company__in=batch).delete()
    for model in (GroupFit, PeerSheet):
        model.objects.filter(group=revision.group, period__in=revision.outdated_periods).delete()
    for period, parts in revision.outdated_parts.items():
        GroupTable.objects.filter(group=revision.group, period=period, part__in=parts).delete()
