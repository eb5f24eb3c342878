"""Keeps the alerts in step with the results."""

from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np
import pandas as pd
from django.db.models import Exists, OuterRef, QuerySet
from django.db.models.expressions import RawSQL

from companies.common.db.bulk import id_batches
from companies.filings.loading import current_filings
from companies.organisations.bulk import update_frame
from companies.organisations.reach import reaches
from companies.statements.frames import cells_of, map_distinct
from companies.statements.periods import period_code
from diagnostics.alerts import transitions
from diagnostics.alerts.models import OVERDUE, STANDING, Alert, AlertRule, Severity, Withdrawal
from diagnostics.alerts.overdue import grade_overdue
from diagnostics.methods.alert_conditions import find_alerts
from diagnostics.methods.crisis.checks import AlertKind
from diagnostics.methods.diagnosis import Diagnosis, Histories

_KEY = ["company_id", "period", "kind", "rule_id"]
_FILED = ["company_id", "period", "filing_id", "monitored"]
_OF_THE_FILING = ["filing_id", "crisis_passed", "crisis_assessed", "failed_checks", "data_doubts"]
_DETAILS = [*_OF_THE_FILING, "methodology_version", "value", "is_ongoing", "risk_score", "severity"]
_ONGOING = _DETAILS.index("is_ongoing")
Row = tuple[Any, ...]


def record_alerts(diagnosis: Diagnosis, **signal: Any) -> None:
    """Make the alerts of a group's filings those that its results call for."""
    filed = diagnosis.results.loc[~diagnosis.results["stands_in"].to_numpy(), _FILED]
    if filed.empty:
        return
    company_ids, rules = np.unique(filed["company_id"]).tolist(), list(AlertRule.in_force())
    due = _expected_alerts(
        diagnosis.histories, rules, filed["filing_id"][filed["monitored"]].to_numpy()
    )
    alerts = list(_stored(company_ids))
    filings = _by_slot(filed[filed["company_id"].isin({alert.company_id for alert in alerts})])
    reach_of, version = (
        {rule.pk: rule.reach for rule in rules},
        diagnosis.histories.methodology.version,
    )

    revised, returned, reasons, ended = {}, [], {}, {}
    for alert in alerts:
        key, stored = alert[: len(_KEY)], alert[len(_KEY) : len(_KEY) + len(_DETAILS)]
        if details := due.pop(key, None):
            if details != stored:
                revised[alert.pk] = details
            has_relapsed = details[_ONGOING] and not alert.is_ongoing
            if alert.withdrawn_at or (has_relapsed and alert.kind != AlertKind.RECOVERED):
                returned.append(alert.pk)
        elif key[:2] in filings and not alert.withdrawn_at:
            reasons[alert.pk] = _withdrawal_reason(alert, *filings[key[:2]], reach_of, version)
            if alert.is_ongoing:
                ended[alert.company_id, alert.kind, alert.rule_id] = alert.pk

    if due:
        rows = [key + details for key, details in due.items()]
        transitions.raise_alerts(pd.DataFrame(rows, columns=_KEY + _DETAILS, dtype=object))
    if revised:
        update_frame(Alert, pd.DataFrame(revised.values(), list(revised), _DETAILS, dtype=object))
    transitions.reinstate(returned)
    transitions.withdraw(_mark_undone(reasons))
    if ended:
        transitions.link_successors(_successions(ended, set(due), set(returned)))
    grade_overdue(company_ids)


def _by_slot(filed: pd.DataFrame) -> dict[Row, tuple[int, bool]]:
    rows = zip(*(filed[name].tolist() for name in _FILED), strict=True)
    return {(company, period_code(period)): (pk, watched) for company, period, pk, watched in rows}


def _expected_alerts(
    histories: Histories, rules: list[AlertRule], filing_ids: np.ndarray
) -> dict[Row, Row]:
    """Return the details of the alerts that these filings call for, by key."""
    found, results = find_alerts(histories, [rule.watch for rule in rules]), histories.own_results
    found = found[np.isin(results["filing_id"][found["row"]], filing_ids)]
    rows, kinds = found["row"].to_numpy(), found["kind"].to_numpy()
    latest = np.flatnonzero(results["is_latest"])[histories.timeline.companies[rows]]
    graded = np.where(found["is_ongoing"], latest, rows)
    severities = transitions.severities(results["known_risk_grade"][graded])
    columns = {name: results[name][rows].tolist() for name in ("company_id", *_OF_THE_FILING)} | {
        "period": map_distinct(pd.Series(histories.timeline.periods[rows]), period_code).tolist(),
        "kind": kinds.tolist(),
        "rule_id": [rule_id or None for rule_id in found["rule_id"].tolist()],
        "methodology_version": [histories.methodology.version] * len(rows),
        "value": cells_of(found["value"]),
        "is_ongoing": found["is_ongoing"].tolist(),
        "risk_score": cells_of(pd.Series(results["known_risk_score"][graded])),
        "severity": np.where(kinds == AlertKind.RECOVERED, Severity.LOW.value, severities).tolist(),
    }
    keys, details = (zip(*(columns[n] for n in names), strict=True) for names in (_KEY, _DETAILS))
    return dict(zip(keys, details, strict=True))


def _of_filings(company_ids: RawSQL) -> QuerySet[Alert]:
    return Alert.objects.filter(company__in=company_ids).exclude(kind=OVERDUE).order_by()


def _stored(company_ids: Sequence[int]) -> Iterator[Any]:
    fields = (*_KEY, *_DETAILS, "pk", "withdrawn_at")
    for batch in id_batches(company_ids):
        yield from _of_filings(batch).values_list(*fields, named=True)


def _successions(ended: dict[Row, int], new: set[Row], returned: set[int]) -> dict[int, int]:
    """Map each successor's id to the withdrawn alert's, where only the trouble's start moved."""
    return {
        alert.pk: predecessor
        for alert in _stored(sorted({company for company, _kind, _rule in ended}))
        if alert.is_ongoing and (alert.pk in returned or alert[: len(_KEY)] in new)
        if (predecessor := ended.get((alert.company_id, alert.kind, alert.rule_id)))
    }


def _withdrawal_reason(
    alert: Any, filing_id: int, is_monitored: bool, reach_of: dict[int, str], version: int
) -> str:
    """Return the reason for a withdrawal: what has changed since the alert last held."""
    if not is_monitored:
        return Withdrawal.NOT_MONITORED
    is_watched = alert.rule_id in reach_of and reaches(reach_of[alert.rule_id], alert.company_id)
    if alert.rule_id and not is_watched:
        return Withdrawal.RULE
    if alert.filing_id != filing_id:
        return Withdrawal.CORRECTED
    if alert.methodology_version != version:
        return Withdrawal.METHODOLOGY
    return Withdrawal.EARLIER_FILING


def _mark_undone(reasons: dict[int, str]) -> dict[int, str]:
    """Change the reason from "corrected" to "undone" where the filing's import was undone."""
    replaced = [pk for pk, reason in reasons.items() if reason == Withdrawal.CORRECTED]
    for batch in id_batches(replaced):
        undone = Alert.objects.filter(pk__in=batch, filing__source__undone_at__isnull=False)
        reasons |= dict.fromkeys(undone.values_list("pk", flat=True), Withdrawal.UNDONE)
    return reasons


def withdraw_unfounded(company_ids: Sequence[int], **signal: Any) -> None:
    """Withdraw the alerts of periods left with no filing, which no group's results will mention."""
    filed = current_filings().filter(
        company=OuterRef("company"), period__code=OuterRef("period"), is_rated=True
    )
    for batch in id_batches(company_ids):
        unfounded = _of_filings(batch).filter(STANDING, ~Exists(filed))
        undone = unfounded.values_list("pk", "filing__source__undone_at")
        transitions.withdraw(
            {pk: Withdrawal.UNDONE if at else Withdrawal.CORRECTED for pk, at in undone}
        )
