"""Keeping the alerts in step with the results."""

from collections.abc import Sequence
from typing import Any

import numpy as np
import pandas as pd
from django.db.models import Exists, OuterRef, QuerySet

from companies.filings.loading import current_filings
from companies.organisations.bulk import batches, select_frame, update_frame
from companies.organisations.reach import reaches
from companies.statements.frames import map_distinct
from companies.statements.periods import period_code
from diagnostics.alerts import ledger
from diagnostics.alerts.models import OVERDUE, STANDING, Alert, AlertRule, Severity, Withdrawal
from diagnostics.alerts.overdue import grade_overdue
from diagnostics.methods.crisis import AlertKind
from diagnostics.methods.diagnosis import Diagnosis, Histories
from diagnostics.methods.watching import find_alerts

_SLOT = ["company_id", "period"]
_KEY = [*_SLOT, "kind", "rule_id"]
_OF_THE_FILING = ["filing_id", "crisis_passed", "crisis_assessed", "failed_checks", "data_doubts"]
_DETAILS = [*_OF_THE_FILING, "methodology_version", "value", "is_ongoing", "risk_score", "severity"]


def record_alerts(diagnosis: Diagnosis, **signal: Any) -> None:
    """Make the alerts of a group's filings those that its results call for."""
    results, rules = diagnosis.results, list(AlertRule.in_force())
    filed = results.loc[~results["stands_in"].astype(bool), [*_SLOT, "filing_id", "monitored"]]
    if filed.empty:
        return
    filed = filed.assign(period=map_distinct(filed["period"], period_code))
    due = _due(diagnosis.histories, rules)
    due = due[due["filing_id"].isin(filed["filing_id"][filed["monitored"].astype(bool)])]
    company_ids = sorted(set(filed["company_id"].tolist()))
    stored = pd.concat(_stored(batch) for batch in batches(company_ids))
    stored = stored.merge(filed, on=_SLOT, suffixes=("", "_now"))

    due = due.merge(stored[[*_KEY, "id"]], on=_KEY, how="left")
    new, kept = due[due["id"].isna()], due.dropna(subset="id").astype({"id": int}).set_index("id")
    rule_ids = new["rule_id"].astype("Int64")
    ledger.raise_alerts(new[[*_KEY, *_DETAILS]].assign(rule_id=rule_ids.mask(rule_ids == 0)))
    before = stored.set_index("id").loc[kept.index]
    was, now = before[_DETAILS], kept[_DETAILS]
    update_frame(Alert, now[((was != now) & (was.notna() | now.notna())).any(axis=1)])
    has_relapsed = kept["is_ongoing"] & ~was["is_ongoing"].astype(bool)
    returned = (before["withdrawal_reason"] != "") | (
        has_relapsed & (kept["kind"] != AlertKind.RECOVERED)
    )
    ledger.reinstate(before.index[returned].tolist())
    undone = stored[~stored["id"].isin(kept.index) & (stored["withdrawal_reason"] == "")]
    version = diagnosis.histories.methodology.version
    reach_of = {rule.pk: rule.reach for rule in rules}
    ledger.withdraw({row.id: _why(row, reach_of, version) for row in undone.itertuples()})  # type: ignore[misc]
    ledger.hand_over(_successions(undone, kept.index[~returned]))
    grade_overdue(company_ids)


def _successions(undone: pd.DataFrame, unchanged: pd.Index) -> pd.Series:
    """Where only the start of the trouble has moved: the withdrawn alert's id, by its heir's."""
    ended, matter = undone[undone["is_ongoing"].astype(bool)], ["company_id", "kind", "rule_id"]
    if ended.empty:
        return pd.Series([], dtype=int)
    stored = pd.concat(_stored(batch) for batch in batches(ended["company_id"].unique().tolist()))
    is_current = stored["is_ongoing"].astype(bool) & (stored["withdrawal_reason"] == "")
    heirs = stored[is_current & ~stored["id"].isin(unchanged)].drop_duplicates(matter)
    pairs = heirs.merge(ended.drop_duplicates(matter), on=matter, suffixes=("", "_ended"))
    return pairs.set_index("id")["id_ended"]


def _due(histories: Histories, rules: list[AlertRule]) -> pd.DataFrame:
    found, results = find_alerts(histories, [rule.watch for rule in rules]), histories.own_results
    rows = found.pop("row").to_numpy()
    latest = np.flatnonzero(results["is_latest"])[histories.timeline.companies[rows]]
    graded = np.where(found["is_ongoing"], latest, rows)
    severity = ledger.severities(pd.Series(results["known_risk_grade"][graded]))
    return found.assign(
        **{name: results[name][rows] for name in ("company_id", *_OF_THE_FILING)},
        period=map_distinct(pd.Series(histories.timeline.periods[rows]), period_code),
        methodology_version=histories.methodology.version,
        risk_score=results["known_risk_score"][graded],
        severity=severity.mask(found["kind"] == AlertKind.RECOVERED, Severity.LOW.value),
    )


def _of_filings(company_ids: Sequence[int]) -> QuerySet[Alert]:
    return Alert.objects.filter(company__in=company_ids).exclude(kind=OVERDUE).order_by()


def _stored(company_ids: Sequence[int]) -> pd.DataFrame:
    names = ("id", *_KEY, *_DETAILS, "withdrawal_reason")
    columns = {name: name for name in names} | {"undone_at": "filing__source__undone_at"}
    stored = select_frame(_of_filings(company_ids), **columns)
    numbers = stored.astype(dict.fromkeys(["value", "risk_score", "rule_id"], float))
    return numbers.fillna({"rule_id": 0}).astype({"id": int, "company_id": int, "rule_id": int})


def _why(alert: Any, reach_of: dict[int, str], version: int) -> str:
    """What has changed since the alert was last found to hold."""
    if not alert.monitored:
        return Withdrawal.NOT_MONITORED
    is_watched = alert.rule_id in reach_of and reaches(reach_of[alert.rule_id], alert.company_id)
    if alert.rule_id and not is_watched:
        return Withdrawal.RULE
    if alert.filing_id != alert.filing_id_now:
        return Withdrawal.CORRECTED if pd.isna(alert.undone_at) else Withdrawal.UNDONE
    if alert.methodology_version != version:
        return Withdrawal.METHODOLOGY
    return Withdrawal.EARLIER_FILING


def withdraw_unfounded(company_ids: Sequence[int], **signal: Any) -> None:
    """A period can be left with no filing, which no group's results will mention."""
    filed = current_filings().filter(
        company=OuterRef("company"), period__code=OuterRef("period"), is_rated=True
    )
    for batch in batches(company_ids):
        unfounded = _of_filings(batch).filter(STANDING, ~Exists(filed))
        undone = unfounded.values_list("pk", "filing__source__undone_at")
        ledger.withdraw(
            {pk: Withdrawal.UNDONE if at else Withdrawal.CORRECTED for pk, at in undone}
        )
