"""Changes to the filing calendar. Each waits for any import that is being stored."""

from datetime import date
from typing import Any

from django.core.exceptions import ValidationError
from django.db import transaction
from django.utils import timezone
from django.utils.translation import gettext as _

from companies.deadlines.models import Schedule
from companies.filings.models import FilingPeriod
from companies.filings.signals import expectations_changed
from companies.organisations.scope import active_organisation
from companies.statements.periods import period_end, period_from_code


@transaction.atomic
def set_schedule(**settings: Any) -> None:
    active_organisation().lock()
    # The day is checked again, as a reminder may now be due.
    Schedule.objects.update_or_create(defaults=settings | {"checked_on": None})
    expectations_changed.send(Schedule, company_ids=None)


@transaction.atomic
def set_due_date(code: str, due: date | None) -> None:
    if due and due < period_end(period_from_code(code)):
        raise ValidationError(_("Statements cannot be due before their period ends."))
    active_organisation().lock()
    FilingPeriod.objects.update_or_create(code=code, defaults={"due_date": due})
    set_schedule()


@transaction.atomic
def set_closed(code: str, is_closed: bool, by: str) -> None:
    active_organisation().lock()
    closing = {"closed_at": timezone.now() if is_closed else None, "closed_by": by * is_closed}
    FilingPeriod.objects.update_or_create(code=code, defaults=closing)
