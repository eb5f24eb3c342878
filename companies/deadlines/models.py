from datetime import date, timedelta
from typing import Any

from django.core.validators import MaxValueValidator
from django.db import models
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from companies.filings.models import FilingPeriod
from companies.organisations.scope import NOTHING, TenantModel
from companies.statements.periods import make_period, period_end, period_from_code, quarter_of


def running_period() -> int:
    today = timezone.localdate()
    return make_period(today.year, (today.month + 2) // 3)


def _days(title: Any, default: int) -> "models.PositiveSmallIntegerField[int, int]":
    limit = MaxValueValidator(366)
    return models.PositiveSmallIntegerField(title, default=default, validators=[limit])


class Schedule(TenantModel):
    """An organisation's filing deadlines. With no `first_period`, only dates set by hand apply."""

    confined_by = NOTHING

    first_period = models.CharField(max_length=6, blank=True)
    interim_days = _days(_("days after a quarter ends"), 30)
    annual_days = _days(_("days after the year ends"), 90)
    remind_days = _days(_("remind this many days before"), 5)
    checked_on = models.DateField(null=True)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["organisation"], name="one_schedule")]

    @classmethod
    def current(cls) -> "Schedule":
        return cls.objects.first() or cls()

    def due_dates(self) -> dict[int, date]:
        """Return the due dates by period: scheduled up to the current quarter, or set by hand."""
        first = period_from_code(self.first_period) if self.first_period else running_period() + 1
        dates = {period: self._scheduled(period) for period in range(first, running_period() + 1)}
        own = FilingPeriod.objects.values_list("code", "due_date")
        return dates | {period_from_code(code): due for code, due in own if due}

    def _scheduled(self, period: int) -> date:
        days = self.annual_days if quarter_of(period) == 4 else self.interim_days
        return period_end(period) + timedelta(days=days)
