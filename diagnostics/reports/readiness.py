"""Makes a report wait for fresh results: it outlives a page's notice that they will change."""

from collections.abc import Iterator
from contextlib import contextmanager

from django.db.models import Q, QuerySet
from django.utils.translation import gettext as _

from companies.filings.models import Company
from companies.jobs.running import NotYetError
from diagnostics.ratings.computing.scheduling import is_queued
from diagnostics.ratings.models import GroupMember, PeerGroup, Rating
from diagnostics.reports.refusals import RefusedError


@contextmanager
def settled_results(companies: QuerySet[Company]) -> Iterator[None]:
    """Guard a block that reads these companies' results: if they change, the job starts again."""
    versions = _versions(companies)
    try:
        yield
    except Exception:
        # What was read in two states may fail in any way, which says nothing of either.
        if _versions(companies) == versions:
            raise
    if _versions(companies) != versions:
        raise NotYetError


def _versions(companies: QuerySet[Company]) -> dict[int, int]:
    # A group that a company has just left holds its ratings until it is rated again.
    joined, rated = (
        Q(pk__in=model.objects.filter(company__in=companies).values("group"))
        for model in (GroupMember, Rating)
    )
    groups = list(PeerGroup.objects.filter(joined | rated).annotate(is_queued=is_queued()))
    stale = [group for group in groups if group.rated_version < group.version]
    if not all(group.is_queued for group in stale):
        raise RefusedError(
            _("Some ratings could not be computed. Ask for the report again once they have been.")
        )
    if stale:
        raise NotYetError
    return {group.pk: group.version for group in groups}
