"""Tracks which alerts a member has yet to read. Those about the past never count as unread."""

from collections.abc import Iterable

from django.db.models import Exists, OuterRef, QuerySet
from django.utils import timezone

from companies.organisations.models import Membership
from diagnostics.alerts.models import CURRENT, Alert, ReadMark, State


def unread_by(member: Membership) -> QuerySet[Alert]:
    marks = ReadMark.objects.filter(member=member)
    alerts = Alert.objects.filter(CURRENT).exclude(state=State.RESOLVED).order_by()
    if everything := marks.filter(alert=None).order_by("at").last():
        alerts = alerts.filter(raised_at__gt=everything.at)
    return alerts.filter(~Exists(marks.filter(alert=OuterRef("pk"), at__gte=OuterRef("raised_at"))))


def mark_read(member: Membership, alerts: Iterable[Alert]) -> None:
    marks = [ReadMark(member=member, alert=alert, at=timezone.now()) for alert in alerts]
    ReadMark.objects.bulk_create(
        marks, update_conflicts=True, unique_fields=["member", "alert"], update_fields=["at"]
    )


def mark_all_read(member: Membership) -> None:
    mark = ReadMark.objects.create(member=member, at=timezone.now())
    ReadMark.objects.filter(member=member, at__lt=mark.at).delete()
