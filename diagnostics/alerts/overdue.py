"""Alerts for filings that are past their due date."""

from collections.abc import Sequence
from datetime import date
from typing import Any

import pandas as pd
from django.db.models import QuerySet
from django.db.models.expressions import RawSQL
from django.utils import timezone

from companies.common.db.bulk import batches, id_batches, select_frame
from companies.deadlines.models import Schedule
from companies.deadlines.receipts import monitored_companies, own_filings, yet_to_file
from companies.filings.models import Company
from companies.organisations.bulk import update_frame
from companies.statements.periods import period_code
from diagnostics.alerts import transitions
from diagnostics.alerts.models import OVERDUE, STANDING, Alert, Withdrawal
from diagnostics.ratings.models import Rating


def record_overdue(company_ids: Sequence[int] | None, **signal: Any) -> None:
    """Update the overdue alerts, in the change's transaction and under the organisation's lock."""
    dates, today = Schedule.current().due_dates(), timezone.localdate()
    past = {period: due for period, due in dates.items() if due < today}
    if not past and not Alert.objects.filter(STANDING, kind=OVERDUE).exists():
        return
    if company_ids is None:
        company_ids = list(Company.objects.values_list("pk", flat=True))
    for batch in batches(company_ids):
        _record(batch, past)
    grade_overdue(company_ids)


def _overdue(company_ids: Sequence[int] | RawSQL) -> QuerySet[Alert]:
    return Alert.objects.filter(kind=OVERDUE, company__in=company_ids).order_by()


def _record(company_ids: Sequence[int], past: dict[int, date]) -> None:
    monitored = monitored_companies().filter(pk__in=company_ids)
    owed = {
        (pk, period_code(period)): due
        for period, due in past.items()
        for pk in yet_to_file(monitored, period, due).values_list("pk", flat=True)
    }
    settled, returned, moved = {}, [], {}
    fields = ("pk", "company", "period", "due_date", "withdrawn_at")
    for pk, company, period, stated, withdrawn_at in _overdue(company_ids).values_list(*fields):
        due = owed.pop((company, period), None)
        if due and due != stated:
            moved[pk] = due
        if due and withdrawn_at:
            returned.append(pk)
        elif not due and not withdrawn_at:
            settled[pk] = (company, period)

    rows = [(*slot, due) for slot, due in owed.items()]
    new = pd.DataFrame(rows, columns=["company_id", "period", "due_date"])
    transitions.raise_alerts(new.assign(kind=OVERDUE, is_ongoing=True))
    update_frame(Alert, pd.DataFrame({"due_date": moved}))
    transitions.reinstate(returned)
    if settled:
        filings = own_filings().filter(company__in=company_ids)
        filed = set(filings.values_list("company", "period__code"))
        watched = set(monitored.values_list("pk", flat=True))
        transitions.withdraw(
            {
                pk: _withdrawal_reason(slot in filed, slot[0] in watched)
                for pk, slot in settled.items()
            }
        )


def _withdrawal_reason(has_filed: bool, is_monitored: bool) -> str:
    if has_filed:
        return Withdrawal.RECEIVED
    return Withdrawal.NOT_DUE if is_monitored else Withdrawal.NOT_MONITORED


def grade_overdue(company_ids: Sequence[int]) -> None:
    """Give each overdue alert the risk score and severity of its company's latest filing."""
    for batch in id_batches(company_ids):
        if not (standing := _overdue(batch).filter(STANDING)).exists():
            continue
        alerts = select_frame(standing, id="pk", company="company")
        latest = Rating.objects.filter(company__in=batch, is_latest=True)
        risks = select_frame(
            latest, company="company", risk_score="known_risk_score", grade="known_risk_grade"
        )
        risks = risks.astype({"company": int}).drop_duplicates("company")
        graded = alerts.merge(risks, how="left").set_index("id")
        update_frame(
            Alert, graded[["risk_score"]].assign(severity=transitions.severities(graded["grade"]))
        )
