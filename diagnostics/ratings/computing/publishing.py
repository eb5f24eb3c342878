"""The rating job: compute some peer groups, and make all of their results visible at once."""

from collections.abc import Sequence

from django.db import transaction
from django.db.models import F

from companies.filings.loading import current_filings, load_statements
from companies.jobs.models import Job
from companies.statements.frames import Statements
from diagnostics.methodology.current import load_methodology
from diagnostics.methods.diagnosis import Diagnosis, diagnose
from diagnostics.methods.methodology import Methodology
from diagnostics.ratings.computing.scheduling import groups_of, lock_groups, stale_groups
from diagnostics.ratings.models import PeerGroup
from diagnostics.ratings.signals import results_published
from diagnostics.ratings.storage import NewResults, Unchanged


def statements_of(group: PeerGroup) -> Statements:
    """Load the whole history of every company that has a filing in the group."""
    return load_statements(current_filings().filter(company__in=group.members.values("company")))


def rate_group(job: Job) -> None:
    """Rate a job's groups without holding a lock, and start again if one changed meanwhile."""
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
    """Store the results, unless a group's version has changed since they were computed."""
    results = NewResults(groups, diagnosis, unchanged)
    rated = PeerGroup.objects.filter(pk__in=[group.pk for group in groups])
    with transaction.atomic():
        if _versions(lock_groups(rated)) != _versions(groups):
            return
        rated.update(rated_version=F("version"))
        results.write()
        results_published.send(PeerGroup, diagnosis=diagnosis)


def _versions(groups: Sequence[PeerGroup]) -> set[tuple[int, int, int]]:
    return {(group.pk, group.version, group.rated_version) for group in groups}
