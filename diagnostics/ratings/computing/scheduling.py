"""Finds the peer groups that a change touches, and queues jobs to rate them."""

from collections.abc import Collection, Iterator, Sequence
from typing import Any

import pandas as pd
from django.db import transaction
from django.db.models import Count, Exists, F, OuterRef, Q, QuerySet, Subquery
from django.db.models.expressions import RawSQL
from django.db.models.functions import Coalesce

from companies.common.db.bulk import id_batches
from companies.filings.loading import current_filings, load_industries
from companies.filings.models import Company
from companies.jobs.models import UNFINISHED, Job
from companies.jobs.queue import enqueue
from companies.organisations.bulk import insert_frame
from companies.statements.frames import SLOT, with_inherited_industries
from diagnostics.methodology.current import load_methodology
from diagnostics.methods.peers.groups import group_keys
from diagnostics.ratings.apps import RATING_JOB
from diagnostics.ratings.models import FurtherGroup, GroupMember, PeerGroup

# A job costs about as much as 300 companies do, so small groups share one. These keep it short.
COMPANIES_IN_A_JOB, GROUPS_IN_A_JOB = 2_500, 30
# A region's jobs are up to three times as large, while that leaves this many to share out.
_ENOUGH_JOBS = 10


def stale_groups() -> QuerySet[PeerGroup]:
    return PeerGroup.objects.filter(rated_version__lt=F("version"))


def lock_groups(groups: QuerySet[PeerGroup]) -> list[PeerGroup]:
    """Lock groups in id order, so that an import and a rating job cannot deadlock."""
    return list(groups.select_for_update(no_key=True).order_by("pk"))


def rate_again(company_ids: Sequence[int], job: Job | None, **signal: Any) -> None:
    """Mark the changed companies' groups stale, and queue them.

    This runs in the transaction of the change, under the organisation's lock.
    """
    touched = PeerGroup.objects.filter(pk__in=_regroup(company_ids))
    lock_groups(touched)
    touched.update(version=F("version") + 1)
    # Groups that earlier changes left stale are included: `job` is not done while they are.
    queue_stale_groups(job)


def rate_everything(regroup: bool) -> None:
    """Mark every group stale after a change of methodology or rules, and queue it.

    Call this in the transaction of the change, under the organisation's lock.
    """
    if regroup:
        _regroup(list(Company.objects.values_list("pk", flat=True)))
    lock_groups(PeerGroup.objects.all())
    PeerGroup.objects.update(version=F("version") + 1, rules_version=F("version") + 1)
    queue_stale_groups()


@transaction.atomic(savepoint=False)
def queue_stale_groups(parent: Job | None = None) -> None:
    # Joined, the members of every group would be read.
    members = GroupMember.objects.filter(group=OuterRef("pk")).values("group")
    size = Coalesce(Subquery(members.annotate(size=Count("pk")).values("size")), 0)
    sizes = stale_groups().annotate(size=size).order_by("-size", "key")
    shares = list(_split_into_jobs(sizes.values_list("pk", "size")))
    jobs = enqueue(RATING_JOB, [share[0] for share in shares], parent)
    FurtherGroup.objects.bulk_create(
        FurtherGroup(job=job, group_id=pk)
        for job, share in zip(jobs, shares, strict=True)
        for pk in share[1:]
    )


def groups_of(job: Job) -> list[int]:
    return [job.subject_id, *FurtherGroup.objects.filter(job=job).values_list("group", flat=True)]


def count_further_groups(jobs: Sequence[Job]) -> dict[int, int]:
    return dict(FurtherGroup.objects.filter(job__in=jobs).values_list("job").annotate(Count("pk")))


def is_queued() -> Q:
    """Return a condition on groups: an unfinished job will rate the group."""
    jobs = Job.objects.filter(kind=RATING_JOB, status__in=UNFINISHED)
    shared = FurtherGroup.objects.filter(job__status__in=UNFINISHED, group=OuterRef("pk"))
    return Q(Exists(jobs.filter(subject_id=OuterRef("pk")))) | Q(Exists(shared))


def _split_into_jobs(sizes: Collection[tuple[int, int]]) -> Iterator[list[int]]:
    """Split the groups among jobs, and yield each job's group ids."""
    share: list[int] = []
    companies, even = 0, sum(size for _pk, size in sizes) // _ENOUGH_JOBS
    room = min(max(even, COMPANIES_IN_A_JOB), 3 * COMPANIES_IN_A_JOB)
    for pk, size in sizes:
        if share and (companies + size > room or len(share) == GROUPS_IN_A_JOB):
            yield share
            share, companies = [], 0
        share, companies = [*share, pk], companies + size
    if share:
        yield share


def _regroup(company_ids: Sequence[int]) -> set[int]:
    """Update the companies' memberships, and return the groups that they were or are in."""
    touched: set[int] = set()
    for batch in id_batches(company_ids):
        members = GroupMember.objects.filter(company__in=batch)
        touched |= set(members.values_list("group", flat=True).distinct())
        members.delete()
        touched |= _join_groups(batch)
    return touched


def _join_groups(company_ids: RawSQL) -> set[int]:
    filings = load_industries(current_filings().filter(company__in=company_ids, is_rated=True))
    filings = with_inherited_industries(filings.sort_values(SLOT).drop_duplicates(SLOT[:2]))
    keys = group_keys(filings, load_methodology().grouping)
    joined = pd.DataFrame({"company_id": filings["company_id"], "key": keys}).drop_duplicates()
    groups = _groups_named(joined["key"].unique().tolist())
    group_ids = joined.pop("key").map({group.key: group.pk for group in groups})
    versions = group_ids.map({group.pk: group.version + 1 for group in groups})
    insert_frame(GroupMember, joined.assign(group_id=group_ids, version=versions))
    return {group.pk for group in groups}


def _groups_named(keys: list[str]) -> list[PeerGroup]:
    known = {group.key: group for group in PeerGroup.objects.filter(key__in=keys)}
    new = PeerGroup.objects.bulk_create(PeerGroup(key=key) for key in keys if key not in known)
    return [*known.values(), *new]
