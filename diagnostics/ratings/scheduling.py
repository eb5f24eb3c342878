"""Finding the peer groups that a change touches, and asking workers to rate them."""

from collections.abc import Sequence
from typing import Any

import pandas as pd
from django.db.models import F, QuerySet

from companies.filings.loading import current_filings, load_descriptions
from companies.filings.models import Company
from companies.jobs.models import Job
from companies.jobs.queue import enqueue
from companies.organisations.bulk import batches, insert_frame
from companies.statements.frames import SLOT, with_inherited_industries
from diagnostics.methodology.current import load_methodology
from diagnostics.methods.peer_groups import group_keys
from diagnostics.ratings.apps import RATING_JOB
from diagnostics.ratings.models import GroupMember, PeerGroup


def stale_groups() -> QuerySet[PeerGroup]:
    return PeerGroup.objects.filter(rated_version__lt=F("version"))


def rate_again(company_ids: Sequence[int], job: Job | None, **signal: Any) -> None:
    """Runs in the transaction of the change, under the organisation's lock."""
    touched: set[int] = set()
    for batch in batches(company_ids):
        touched |= _regroup(batch)
    PeerGroup.objects.filter(pk__in=touched).update(version=F("version") + 1)
    # Groups that earlier changes left stale are included: `job` is not done while they are.
    queue_stale_groups(job)


def rate_everything(regroup: bool) -> None:
    """After a change of methodology or rules, in its transaction and under the lock."""
    if regroup:
        for batch in batches(list(Company.objects.values_list("pk", flat=True))):
            _regroup(batch)
    PeerGroup.objects.update(version=F("version") + 1)
    queue_stale_groups()


def queue_stale_groups(parent: Job | None = None) -> None:
    enqueue(RATING_JOB, stale_groups().order_by("key").values_list("pk", flat=True), parent)


def _regroup(company_ids: Sequence[int]) -> set[int]:
    """Bring the companies' memberships up to date. Gives the groups that they were or are in."""
    members = GroupMember.objects.filter(company__in=company_ids)
    left = set(members.values_list("group", flat=True).distinct())
    members.delete()

    filings = load_descriptions(current_filings().filter(company__in=company_ids, is_rated=True))
    filings = with_inherited_industries(filings.sort_values(SLOT).drop_duplicates(SLOT[:2]))
    keys = pd.Series(group_keys(filings, load_methodology().grouping), index=filings.index)
    joined = {key: PeerGroup.objects.get_or_create(key=key)[0].pk for key in keys.unique()}
    rows = pd.DataFrame({"company_id": filings["company_id"], "group_id": keys.map(joined)})
    insert_frame(GroupMember, rows.drop_duplicates())
    return left | set(joined.values())
