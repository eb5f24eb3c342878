"""The companies of a pack, and their results at its period."""

from collections.abc import Mapping
from functools import cached_property

from django.db.models import F, Max, QuerySet
from django.utils.translation import gettext as _

from companies.deadlines.receipts import monitored_companies
from companies.filings.listing import CompanyFilter
from companies.filings.models import Company
from companies.organisations.scope import active_reach
from diagnostics.labels import STATUSES
from diagnostics.portfolio.views import latest_ratings
from diagnostics.ratings.models import Rating
from diagnostics.reports.refusals import RefusedError

FILTERS = ("parent", "division", "tag", "q", "status")


def describe_selection(filters: Mapping[str, str]) -> str:
    parent = Company.objects.filter(identifier=filters.get("parent", "")).first()
    titles = {
        "parent": _("Parent company"),
        "division": _("Division"),
        "tag": _("Tag"),
        "q": _("Name or INN"),
        "status": _("Status"),
    }
    shown = {"parent": parent, "status": STATUSES.get(filters.get("status", ""))}
    parts = [f"{titles[name]}: {shown.get(name) or value}" for name, value in filters.items()]
    everyone = (
        _("Some of the monitored companies") if active_reach() else _("All monitored companies")
    )
    return " · ".join(parts) or everyone


def candidates(filters: Mapping[str, str]) -> QuerySet[Company]:
    """Return the companies that match every filter but the status, which needs results."""
    companies: QuerySet[Company] = CompanyFilter(filters, monitored_companies()).qs
    return companies


class Selection:
    """A pack's companies and results. The default period is the latest that any has filed for."""

    def __init__(self, period: str, filters: Mapping[str, str]) -> None:
        self.companies = candidates(filters)
        self.latest = latest_ratings(period).filter(company__in=self.companies)
        if status := filters.get("status"):
            self.latest = self.latest.filter(crisis_status=status)
            self.companies = self.companies.filter(pk__in=self.latest.values("company"))
        last_filed = self.latest.aggregate(last=Max("period"))["last"]
        if last_filed is None:
            raise RefusedError(_("No monitored company with a filing matches these choices."))
        self.period: str = period or last_filed

    @property
    def history(self) -> QuerySet[Rating]:
        """Return the results of each filing up to the period."""
        return Rating.objects.filter(
            company__in=self.companies, filing_period=F("period"), period__lte=self.period
        )

    @cached_property
    def periods(self) -> list[str]:
        return sorted(self.history.values_list("period", flat=True).distinct())

    @cached_property
    def total(self) -> int:
        return self.latest.count()
