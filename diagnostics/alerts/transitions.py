"""Writes changes to alerts: raises, withdraws and reinstates them, or links their successors."""

from collections.abc import Mapping, Sequence

import numpy as np
import pandas as pd
from django.db import connection
from django.db.models import OuterRef, Subquery
from django.utils import timezone

from companies.common.db.bulk import batches
from companies.organisations.bulk import insert_frame, update_frame
from diagnostics.alerts.models import Alert, AlertEvent, Happening, ReadMark, Severity, State

_SEVERITY_OF_GRADE = {
    1: Severity.LOW,
    2: Severity.LOW,
    3: Severity.MEDIUM,
    4: Severity.HIGH,
    5: Severity.CRITICAL,
}


def severities(grades: pd.Series | np.ndarray) -> list[str]:
    words = {grade: severity.value for grade, severity in _SEVERITY_OF_GRADE.items()}
    return pd.Series(grades, dtype=float).map(words).fillna(Severity.UNKNOWN.value).tolist()


def _now() -> str | None:
    return connection.ops.adapt_datetimefield_value(timezone.now())


def raise_alerts(alerts: pd.DataFrame) -> None:
    insert_frame(Alert, alerts.assign(raised_at=_now()))


def withdraw(reasons: Mapping[int, str]) -> None:
    for reason in set(reasons.values()):
        ids = [pk for pk, why in reasons.items() if why == reason]
        for batch in batches(ids):
            Alert.objects.filter(pk__in=batch).update(
                withdrawn_at=timezone.now(), withdrawal_reason=reason, withdrawn_batch=None
            )
        _record_events(ids, Happening.WITHDRAW, reason)


def reinstate(ids: Sequence[int]) -> None:
    """Reopen withdrawn or relapsed alerts as unread: whoever closed them saw other figures."""
    for batch in batches(ids):
        Alert.objects.filter(pk__in=batch).update(
            raised_at=timezone.now(),
            raised_batch=None,
            withdrawn_at=None,
            withdrawal_reason="",
            withdrawn_batch=0,
            state=State.OPEN,
        )
    _record_events(ids, Happening.REINSTATE)


def link_successors(predecessors: dict[int, int]) -> None:
    """Give each successor its predecessor's state, assignee and read marks, since it is no news."""
    update_frame(Alert, pd.DataFrame({"predecessor_id": predecessors}))
    earlier = Alert.objects.filter(pk=OuterRef("predecessor")).order_by()
    kept = ("state", "assignee", "raised_at", "raised_batch", "announced_batch")
    for batch in batches(list(predecessors)):
        successors, ended = (
            Alert.objects.filter(pk__in=batch).order_by(),
            [predecessors[pk] for pk in batch],
        )
        successors.update(**{name: Subquery(earlier.values(name)) for name in kept})
        Alert.objects.filter(pk__in=ended).update(withdrawn_batch=0)
        ReadMark.objects.filter(alert__in=batch).delete()
        successor = successors.filter(predecessor=OuterRef("alert")).values("pk")
        ReadMark.objects.filter(alert__in=ended).update(alert=Subquery(successor))


def _record_events(ids: Sequence[int], action: Happening, detail: str = "") -> None:
    if not ids:
        return
    events = pd.DataFrame({"alert_id": ids})
    insert_frame(AlertEvent, events.assign(action=action.value, detail=str(detail), at=_now()))
