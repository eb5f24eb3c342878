"""The ratings of a group's companies at one period."""

from collections.abc import Sequence

from diagnostics.ratings.models import GroupFit, Rating
from diagnostics.ratings.storage.sheets import with_peer_results


def ratings_in_order(fit: GroupFit, company_ids: Sequence[int]) -> list[Rating]:
    """Load ratings in the order of the ids, skipping a company that has since left the ranking."""
    ratings = fit.group.ratings.filter(period=fit.period, company__in=company_ids)
    by_company = {r.company_id: r for r in with_peer_results(ratings.select_related("company"))}
    return [by_company[pk] for pk in company_ids if pk in by_company]
