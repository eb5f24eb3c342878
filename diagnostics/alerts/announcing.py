"""Emails alerts: gathers them into batches, and sends those at each reader's chosen frequency."""

from datetime import datetime, time, timedelta
from functools import partial

from django.conf import settings
from django.db import transaction
from django.db.models import Max, Min, Q
from django.utils import timezone

from companies.jobs.models import UNFINISHED, Job
from companies.mail.models import Frequency, Subscription
from companies.mail.writing import write
from companies.organisations.scope import active_organisation
from diagnostics.alerts.letters import compose_news
from diagnostics.alerts.models import CURRENT, WITHDRAWN, Alert, NewsBatch

DIGEST_TIME = time(8)
# News that comes soon after an email is likely a history loaded by hand, file by file.
PATIENCE_AFTER_A_LETTER = 15
# An organisation that never stops importing still hears of its alerts.
LONGEST_WAIT = timedelta(minutes=30)


def announce() -> None:
    if _batch_is_due():
        _close_batch()
    if not NewsBatch.objects.exists():
        return
    readers = list(Subscription.of_everyone())
    for frequency in {reader.frequency for reader in readers}:
        up_to = _last_batch_by(_cut_off(frequency))
        for reader in readers:
            if reader.frequency == frequency and reader.last_batch < up_to:
                _queue_email(reader, up_to)


def _batch_is_due() -> bool:
    """Return whether there is news, and the imports that bring it seem to be over."""
    raised = Alert.objects.filter(raised_batch=None).aggregate(
        a=Min("raised_at"), b=Max("raised_at")
    )
    withdrawn = Alert.objects.filter(WITHDRAWN, withdrawn_batch=None).aggregate(
        a=Min("withdrawn_at"), b=Max("withdrawn_at")
    )
    moments, now = [m for m in (*raised.values(), *withdrawn.values()) if m], timezone.now()
    if not moments:
        return False
    quiet = timedelta(seconds=settings.LAKMUS_MAIL_QUIET_SECONDS)
    if NewsBatch.objects.filter(
        sealed_at__gt=min(moments) - PATIENCE_AFTER_A_LETTER * quiet
    ).exists():
        quiet *= PATIENCE_AFTER_A_LETTER
    quiet_since = now - quiet
    busy = Job.objects.filter(Q(status__in=UNFINISHED) | Q(finished_at__gt=quiet_since))
    return min(moments) < now - LONGEST_WAIT or (max(moments) <= quiet_since and not busy.exists())


@transaction.atomic
def _close_batch() -> None:
    active_organisation().lock()
    batch = NewsBatch.objects.create(sealed_at=timezone.now())
    raised = Alert.objects.filter(raised_batch=None)
    raised.filter(CURRENT, announced_batch=None).update(announced_batch=batch.pk)
    raised.update(raised_batch=batch.pk)
    Alert.objects.filter(WITHDRAWN, withdrawn_batch=None).update(withdrawn_batch=batch.pk)


def _cut_off(frequency: str) -> datetime:
    """Return the moment up to which a reader's news should have been sent by now."""
    now = timezone.localtime()
    if frequency not in (Frequency.DAILY, Frequency.WEEKLY):
        return now
    day = now.date() - timedelta(days=now.time() < DIGEST_TIME)
    if frequency == Frequency.WEEKLY:
        day -= timedelta(days=day.weekday())
    return datetime.combine(day, DIGEST_TIME, now.tzinfo)


def _last_batch_by(moment: datetime) -> int:
    last: int = NewsBatch.objects.filter(sealed_at__lte=moment).aggregate(n=Max("pk", default=0))[
        "n"
    ]
    return last


@transaction.atomic
def _queue_email(reader: Subscription, up_to: int) -> None:
    unsent = Subscription.objects.filter(pk=reader.pk, last_batch=reader.last_batch)
    if unsent.update(last_batch=up_to) and reader.frequency != Frequency.NEVER:
        joined = _last_batch_by(reader.member.created_at)
        after = max(reader.last_batch, joined)
        write(reader, f"alerts {up_to}", partial(compose_news, joined, after, up_to))
