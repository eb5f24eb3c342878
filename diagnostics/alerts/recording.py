"""Keeping the alerts in step with the results."""

import pandas as pd
from django.db import connection
from django.utils import timezone

from companies.organisations.bulk import batches, insert_frame, select_frame
from diagnostics.alerts.models import Alert

_KEY = ["company_id", "period", "kind"]
_DETAILS = ["filing_id", "methodology_version", "crisis_passed", "crisis_assessed", "failed_checks"]


def record_alerts(results: pd.DataFrame) -> None:
    """Make the alerts at these companies and periods exactly those that the results call for."""
    if results.empty:
        return
    due = results[results["monitored"] & (results["alert"] != "")].rename(columns={"alert": "kind"})
    stored = _stored(results[["company_id", "period"]])
    both = due[_KEY + _DETAILS].merge(stored, how="left", on=_KEY, suffixes=("", "_stored"))
    now = timezone.now()

    raised_at = connection.ops.adapt_datetimefield_value(now)
    insert_frame(Alert, both.loc[both["id"].isna(), _KEY + _DETAILS].assign(raised_at=raised_at))

    kept = both[both["id"].notna()].astype({"id": int})
    outdated = kept["withdrawn_at"].notna()
    for detail in _DETAILS:
        outdated |= kept[detail] != kept[f"{detail}_stored"]
    rows = kept.loc[outdated, ["id", *_DETAILS]].itertuples(index=False)
    revised = (Alert(pk=pk, **dict(zip(_DETAILS, details, strict=True))) for pk, *details in rows)
    Alert.objects.bulk_update(revised, [*_DETAILS, "withdrawn_at"], batch_size=100)

    undone = stored["id"][~stored["id"].isin(kept["id"]) & stored["withdrawn_at"].isna()]
    for batch in batches(undone.tolist()):
        Alert.objects.filter(pk__in=batch).update(withdrawn_at=now)


def _stored(filings: pd.DataFrame) -> pd.DataFrame:
    fields = {name: name for name in ("id", *_KEY, *_DETAILS, "withdrawn_at")}
    alerts = pd.concat(
        select_frame(Alert.objects.filter(company__in=batch).order_by(), **fields)
        for batch in batches(filings["company_id"].unique().tolist())
    )
    return alerts.astype({"company_id": int, "period": "str", "kind": "str"}).merge(filings)
