"""The portfolio added up by division, parent company or tag."""

from collections.abc import Collection
from dataclasses import dataclass

import pandas as pd
from django.db.models import QuerySet
from django.utils.http import urlencode

from companies.filings.models import Company, Tag
from companies.filings.structure import families
from companies.organisations.bulk import select_frame
from diagnostics.alerts.models import OVERDUE, STANDING, Alert
from diagnostics.labels import STATUSES
from diagnostics.methods.crisis import FLAGGED
from diagnostics.ratings.models import Rating


@dataclass(frozen=True)
class Summary:
    """`flagged_share` is of revenue, and None where that is unknown."""

    title: str
    query: str
    companies: int
    statuses: list[tuple[str, int]]
    flagged_share: float | None
    worst_score: float | None
    overdue: int


def _members(by: str, companies: QuerySet[Company]) -> dict[tuple[str, str], Collection[int]]:
    """By the value that filters on a group, and its title."""
    if by == "parent":
        return {(parent.identifier, str(parent)): ids for parent, ids in families().items()}
    if by == "tag":
        pairs = select_frame(Tag.objects.filter(company__in=companies), name="name", id="company")
    else:
        pairs = select_frame(companies.exclude(division=""), name="division", id="pk")
    return {(str(name), str(name)): ids.tolist() for name, ids in pairs.groupby("name")["id"]}


def summaries(by: str, companies: QuerySet[Company], latest: QuerySet[Rating]) -> list[Summary]:
    """The most troubled first. A company with two tags counts under both."""
    columns = {
        "id": "company",
        "status": "crisis_status",
        "revenue": "revenue",
        "score": "risk_score",
    }
    rated = select_frame(latest.order_by(), **columns).astype({"revenue": float, "score": float})
    late = Alert.objects.filter(STANDING, kind=OVERDUE, company__in=companies)
    overdue, shown = (
        set(late.values_list("company", flat=True)),
        set(companies.values_list("pk", flat=True)),
    )
    found = [
        _summary(title, urlencode({by: value}), rated[rated["id"].isin(ids)], ids, overdue)
        for (value, title), members in _members(by, companies).items()
        if (ids := shown.intersection(members))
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
