"""The daily task that marks filings as overdue and sends reminders."""

from django.db import transaction
from django.utils import timezone

from companies.deadlines.models import Schedule
from companies.deadlines.reminders import remind
from companies.filings.signals import expectations_changed
from companies.organisations.scope import active_organisation


def run_daily_checks() -> None:
    today = timezone.localdate()
    unchecked = Schedule.objects.exclude(checked_on=today)
    if not unchecked.exists():
        return
    with transaction.atomic():
        active_organisation().lock()
        if not unchecked.update(checked_on=today):
            return
        expectations_changed.send(Schedule, company_ids=None)
        schedule = Schedule.current()
        for period, due in schedule.due_dates().items():
            if 0 <= (due - today).days <= schedule.remind_days:
                remind(period, due, f"due {due}")
