from typing import Any

from django.db.models import Case, Count, Exists, F, FloatField, Min, OuterRef, Q, QuerySet, When
from django.db.models.functions import Cast, NullIf
from django.http import HttpResponse, QueryDict
from django.utils.http import urlencode
from django.utils.translation import gettext_lazy

from companies.common.db.indexes import highest_first
from companies.common.tables.downloads import export_table, wants_export
from companies.common.ui.paging import paginate
from companies.common.ui.rendering import page_or_fragment, wants_fragment
from companies.deadlines.models import Schedule
from companies.deadlines.receipts import monitored_companies
from companies.filings.listing import CompanyFilter, OfCompaniesFilter
from companies.filings.models import Company
from companies.filings.structure import structure_choices
from companies.organisations.access import TenantRequest, requires
from companies.organisations.models import Role
from companies.organisations.scope import active_reach
from diagnostics.alerts.models import CURRENT, OVERDUE, STANDING, TO_DO, Alert
from diagnostics.labels import STATUSES
from diagnostics.methodology.current import page_methodology
from diagnostics.methods.crisis.checks import FLAGGED, AlertKind
from diagnostics.methods.risk.model import GRADES
from diagnostics.portfolio.exports import portfolio_tables
from diagnostics.portfolio.heat_map import heat_map
from diagnostics.portfolio.summaries import summaries
from diagnostics.ratings.models import IN_PORTFOLIO, GroupFit, Rating

HEAT_MAP_PERIODS = 24
MOST_URGENT = 6
_STRUCTURE = {
    "division": gettext_lazy("Division"),
    "parent": gettext_lazy("Parent company"),
    "tag": gettext_lazy("Tag"),
}


def latest_ratings(until: str = "") -> QuerySet[Rating]:
    """Return each monitored company's latest rating, up to a period if given, riskiest first."""
    status = Case(*(When(crisis_status=key, then=rank) for rank, key in enumerate(STATUSES)))
    share_passed = Cast("crisis_passed", FloatField()) / NullIf("crisis_assessed", 0)
    latest = Rating.objects.filter(IN_PORTFOLIO)
    if until:
        own = Rating.objects.filter(monitored=True, filing_period=F("period"), period__lte=until)
        later = own.filter(company=OuterRef("company"), period__gt=OuterRef("period"))
        latest = own.filter(~Exists(later))
    return latest.select_related("company", "group").order_by(
        highest_first("known_risk_score"), status, share_passed, "company"
    )


def filed_periods() -> list[str]:
    filed = Rating.objects.all() if active_reach() else GroupFit.objects.filter(monitored__gt=0)
    return sorted(filed.values_list("period", flat=True).distinct())[-HEAT_MAP_PERIODS:]


@requires(Role.VIEWER, confined_too=True)
def portfolio(request: TenantRequest) -> HttpResponse:
    shown = OfCompaniesFilter(request.GET, latest_ratings()).qs
    if request.GET.get("status") in STATUSES:
        shown = shown.filter(crisis_status=request.GET["status"])
    page = paginate(request, shown)
    periods = filed_periods()
    if wants_export(request):
        return export_table(
            request, portfolio_tables(shown, periods, lambda: _overview(request.GET))
        )
    context: dict[str, Any] = {
        "page": page,
        "periods": periods,
        "rows": heat_map(list(page), periods),
        "checks": page_methodology().crisis.checks,
    }
    if not wants_fragment(request):
        context |= _overview(request.GET)
    return page_or_fragment(request, "portfolio/page.html", context)


def _overview(query: QueryDict) -> dict[str, Any]:
    part = {key: str(query[key]) for key in _STRUCTURE if query.get(key)}
    latest, alerts = (
        OfCompaniesFilter(part, rows).qs for rows in (latest_ratings(), Alert.objects.all())
    )
    # A count of ids would read the rows themselves, and not the index alone.
    counts = dict(latest.order_by().values_list("crisis_status").annotate(count=Count("*")))
    total = sum(counts.values())
    return {
        "part": urlencode(part),
        "total": total,
        "tiles": [(s, counts.get(s, 0), counts.get(s, 0) / (total or 1)) for s in STATUSES],
        "flagged": sum(counts.get(status, 0) for status in FLAGGED),
        **_urgent(latest, alerts),
        **_unfiled(alerts),
        **_summarised(query.get("by", ""), CompanyFilter(part, monitored_companies()).qs, latest),
    }


def _urgent(latest: QuerySet[Rating], of_the_part: QuerySet[Alert]) -> dict[str, Any]:
    is_urgent = TO_DO & ~Q(kind=OVERDUE)
    to_do = Alert.objects.filter(is_urgent)
    has_to_do = Exists(to_do.filter(company=OuterRef("company")))
    # A company can be at grave risk with no alert, as when too few checks can be made.
    has_alerts = Exists(
        Alert.objects.filter(CURRENT, company=OuterRef("company")).exclude(
            kind__in=(OVERDUE, AlertKind.RECOVERED)
        )
    )
    first = list(latest.filter(has_to_do | Q(~has_alerts, risk_grade=GRADES[-1]))[:MOST_URGENT])
    alerts = list(
        to_do.filter(company__in=[r.company_id for r in first]).select_related(
            "rule", "assignee__user"
        )
    )
    return {
        "urgent": [(r, [a for a in alerts if a.company_id == r.company_id]) for r in first],
        "urgent_count": of_the_part.filter(is_urgent).aggregate(n=Count("company", distinct=True))[
            "n"
        ],
    }


def _unfiled(alerts: QuerySet[Alert]) -> dict[str, Any]:
    overdue = alerts.filter(STANDING, kind=OVERDUE).values("company")
    owing = overdue.annotate(first=Min("period"), due=Min("due_date"), count=Count("pk"))
    first = list(owing.order_by("first", "company")[:MOST_URGENT])
    companies = Company.objects.in_bulk([row["company"] for row in first])
    return {
        "unfiled": [(companies[row["company"]], row) for row in first],
        "unfiled_count": owing.order_by().count(),
        "has_due_dates": bool(Schedule.current().due_dates()),
    }


def _summarised(by: str, companies: QuerySet[Company], latest: QuerySet[Rating]) -> dict[str, Any]:
    choices = structure_choices()
    in_use = {"division": choices.divisions, "parent": choices.parents, "tag": choices.tags}
    cuts = {key: title for key, title in _STRUCTURE.items() if in_use[key]}
    by = by if by in cuts else next(iter(cuts), "")
    return {"cuts": cuts, "by": by, "summaries": summaries(by, companies, latest) if by else []}
