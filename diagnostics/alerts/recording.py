"""Keeping the alerts in step with the results."""

from collections.abc import Sequence

import pandas as pd
from django.db import connection
from django.db.models import Exists, OuterRef
from django.utils import timezone

from companies.filings.loading import current_filings
from companies.organisations.bulk import batches, insert_frame
from diagnostics.alerts.models import Alert

_KEY = ["company_id", "period", "kind"]
_DETAILS = [
    "filing_id",
    "methodology_version",
    "crisis_passed",
    "crisis_assessed",
    "failed_checks",
    "data_doubts",
]


def record_alerts(results: pd.DataFrame) -> None:
    """Make the alerts of these filings' companies and periods those that the results call for."""
    filed = ~results["stands_in"].to_numpy(bool)
    companies, periods = (results[name][filed].tolist() for name in ("company_id", "period"))
    raising = filed & results["monitored"].to_numpy(bool) & (results["alert"] != "").to_numpy()
    columns = (
        results[name][raising].tolist() for name in ("company_id", "period", "alert", *_DETAILS)
    )
    due = {row[:3]: row[3:] for row in zip(*columns, strict=True)}

    ours = set(zip(companies, periods, strict=True))
    revised, undone = [], []
    for batch in batches(sorted(set(companies))):
        stored = Alert.objects.filter(company__in=batch).order_by()
        for pk, withdrawn_at, *row in stored.values_list("pk", "withdrawn_at", *_KEY, *_DETAILS):
            details = due.pop(tuple(row[:3]), None)
            if details and (withdrawn_at or details != tuple(row[3:])):
                revised.append(Alert(pk=pk, **dict(zip(_DETAILS, details, strict=True))))
            elif not details and not withdrawn_at and tuple(row[:2]) in ours:
                undone.append(pk)

    now = timezone.now()
    new = pd.DataFrame([key + details for key, details in due.items()], columns=_KEY + _DETAILS)
    insert_frame(Alert, new.assign(raised_at=connection.ops.adapt_datetimefield_value(now)))
    Alert.objects.bulk_update(revised, [*_DETAILS, "withdrawn_at"], batch_size=100)
    for batch in batches(undone):
        Alert.objects.filter(pk__in=batch).update(withdrawn_at=now)


def withdraw_unfounded(company_ids: Sequence[int]) -> None:
    """An undone import can leave a period with no filing, which no group's results will mention."""
    filed = current_filings().filter(
        company=OuterRef("company"), period__code=OuterRef("period"), is_rated=True
    )
    standing = Alert.objects.filter(company__in=company_ids, withdrawn_at=None)
    standing.filter(~Exists(filed)).update(withdrawn_at=timezone.now())
