"""The portfolio added up by division, parent company or tag."""

from collections.abc import Collection
from dataclasses import dataclass

import pandas as pd
from django.db.models import Q, QuerySet
from django.utils.http import urlencode

from companies.common.db.bulk import select_frame
from companies.filings.models import Company, Tag
from companies.filings.structure import families
from diagnostics.alerts.models import OVERDUE, STANDING, Alert
from diagnostics.labels import STATUSES
from diagnostics.methods.crisis.checks import FLAGGED
from diagnostics.ratings.models import Rating


@dataclass(frozen=True)
class Summary:
    """The totals of one division, parent or tag.

    `flagged_share` is of revenue, or None if unknown.
    """

    title: str
    query: str
    companies: int
    statuses: list[tuple[str, int]]
    flagged_share: float | None
    worst_score: float | None
    overdue: int


def _members(by: str, companies: QuerySet[Company]) -> dict[tuple[str, str], Collection[int]]:
    """Return each group's company ids, keyed by its filter value and its title."""
    if by == "parent":
        found = families()
        related = companies.filter(Q(parent__isnull=False) | Q(pk__in=[p.pk for p in found]))
        shown = set(related.values_list("pk", flat=True))
        return {(parent.identifier, str(parent)): ids & shown for parent, ids in found.items()}
    if by == "tag":
        pairs = select_frame(Tag.objects.filter(company__in=companies), name="name", id="company")
    else:
        pairs = select_frame(companies.exclude(division=""), name="division", id="pk")
    return {(str(name), str(name)): ids.tolist() for name, ids in pairs.groupby("name")["id"]}


def _of_members(by: str, latest: QuerySet[Rating]) -> QuerySet[Rating]:
    """Keep the ratings of companies in some group, to avoid reading those of a whole region."""
    if by == "tag":
        return latest.filter(company__in=Tag.objects.values("company"))
    if by == "division":
        return latest.filter(company__in=Company.objects.exclude(division=""))
    owned = Company.objects.filter(parent__isnull=False)
    return latest.filter(company__in=owned.values("pk").union(owned.values("parent")))


def summaries(by: str, companies: QuerySet[Company], latest: QuerySet[Rating]) -> list[Summary]:
    """Summarise each group, the most troubled first. A company with two tags counts under both."""
    columns = {
        "id": "company",
        "status": "crisis_status",
        "revenue": "revenue",
        "score": "risk_score",
    }
    rated = select_frame(_of_members(by, latest.order_by()), **columns)
    rated = rated.astype({"revenue": float, "score": float})
    overdue = set(Alert.objects.filter(STANDING, kind=OVERDUE).values_list("company", flat=True))
    found = [
        _summary(title, urlencode({by: value}), rated[rated["id"].isin(ids)], set(ids), overdue)
        for (value, title), ids in _members(by, companies).items()
        if ids
    ]
    return sorted(found, key=lambda summary: -(summary.flagged_share or 0))


def _summary(
    title: str, query: str, rated: pd.DataFrame, ids: set[int], overdue: set[int]
) -> Summary:
    counts, revenue = rated["status"].value_counts(), rated["revenue"].clip(lower=0)
    flagged = revenue[rated["status"].isin(FLAGGED)].sum()
    return Summary(
        title,
        query,
        len(ids),
        [(status, int(counts[status])) for status in STATUSES if status in counts],
        flagged / revenue.sum() if revenue.sum() else None,
        rated["score"].max() if rated["score"].notna().any() else None,
        len(ids & overdue),
    )
