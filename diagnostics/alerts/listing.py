from typing import Any

import django_filters
from django.db.models import QuerySet
from django.utils.translation import gettext_lazy as _

from companies.filings.listing import PeriodFilter, SearchFilter
from diagnostics.labels import ALERT_KINDS


class AlertFilter(django_filters.FilterSet):
    q = SearchFilter("company__")
    company = django_filters.CharFilter("company__identifier", label=_("INN or other identifier"))
    period = PeriodFilter()
    kind = django_filters.ChoiceFilter(choices=list(ALERT_KINDS.items()), label=_("Kind"))
    withdrawn = django_filters.BooleanFilter(
        "withdrawn_at", "isnull", exclude=True, label=_("Withdrawn")
    )

    def filter_queryset(self, alerts: QuerySet) -> Any:
        if self.form.cleaned_data.get("withdrawn") is None:
            alerts = alerts.filter(withdrawn_at=None)
        return super().filter_queryset(alerts.select_related("company"))
