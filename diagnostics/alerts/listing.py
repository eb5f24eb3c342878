from typing import Any

import django_filters
from django.db.models import QuerySet
from django.utils.translation import gettext_lazy as _

from companies.filings.listing import OfCompaniesFilter, PeriodFilter
from diagnostics.alerts.models import STANDING, Severity, State
from diagnostics.labels import ALERT_KINDS


class AlertFilter(OfCompaniesFilter):
    period = PeriodFilter()
    kind = django_filters.ChoiceFilter(choices=list(ALERT_KINDS.items()), label=_("Kind"))
    severity = django_filters.ChoiceFilter(choices=Severity.choices, label=_("Severity"))
    state = django_filters.ChoiceFilter(choices=State.choices, label=_("State"))
    assignee = django_filters.CharFilter("assignee__user__email", "iexact", label=_("Assignee"))
    rule = django_filters.NumberFilter(
        "rule_id", label=_("Own rule"), min_value=0, max_value=2**62, decimal_places=0
    )
    ongoing = django_filters.BooleanFilter("is_ongoing", label=_("Still holds"))
    withdrawn = django_filters.BooleanFilter(
        "withdrawn_at", "isnull", exclude=True, label=_("Withdrawn")
    )

    def filter_queryset(self, alerts: QuerySet) -> Any:
        if self.form.cleaned_data.get("withdrawn") is None:
            alerts = alerts.filter(STANDING)
        return super().filter_queryset(alerts.select_related("company", "rule", "assignee__user"))
