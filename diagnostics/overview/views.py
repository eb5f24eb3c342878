from django.http import HttpResponse
from django.utils.translation import gettext as _

from companies.common.tables.description import Table, amount, percent, ratio, text, whole
from companies.common.tables.downloads import export_table, wants_export
from companies.common.ui.rendering import page_or_fragment
from companies.filings.regions import region_choices
from companies.organisations.access import TenantRequest, requires
from companies.organisations.models import Role
from companies.statements.periods import parse_period, period_code
from diagnostics.methods.regional import MIN_COMPANIES
from diagnostics.overview.charts import risk_map
from diagnostics.overview.industries import FIGURES, Industry, Overview
from diagnostics.ratings.periods import rated_periods, usual_period


@requires(Role.VIEWER)
def overview(request: TenantRequest) -> HttpResponse:
    periods, asked = rated_periods(), period_code(parse_period(request.GET.get("period", "")) or 0)
    if not periods:
        return page_or_fragment(request, "overview/page.html", {})
    found = Overview(asked if asked in periods else usual_period(periods), request.GET.dict())
    rows, sort = _sorted(found.industries, request.GET.get("sort", ""))
    if wants_export(request):
        return export_table(request, {"industries": lambda: _table(rows, found.period)})
    context = {
        "overview": found,
        "periods": periods,
        "regions": region_choices(),
        "rows": rows,
        "sort": sort,
        "map": risk_map(found.industries),
        "fewest": MIN_COMPANIES,
    }
    return page_or_fragment(request, "overview/page.html", context)


def _sorted(industries: list[Industry], sort: str) -> tuple[list[Industry], str]:
    """Sort the industries. Those too small to judge go last, so one firm never heads the list."""
    sort = sort if sort.removeprefix("-") in FIGURES else "-risk_score"
    name, sign = sort.removeprefix("-"), -1 if sort.startswith("-") else 1

    def place(industry: Industry) -> tuple[bool, bool, float]:
        value = getattr(industry, name)
        is_small = industry.companies < MIN_COMPANIES and name not in ("companies", "revenue")
        return is_small, value is None, sign * (value or 0)

    return sorted(industries, key=place), sort


def _table(industries: list[Industry], period: str) -> Table:
    columns = [
        text(_("Industry code"), "group.code"),
        text(_("Industry"), lambda industry: str(industry.group)),
        whole(_("Companies"), "companies"),
        amount(_("Revenue, thousands"), "revenue"),
        ratio(_("Median risk score"), "risk_score"),
        percent(_("Companies at high risk"), "high_risk_share"),
        percent(_("Revenue at high risk"), "revenue_at_risk"),
        percent(_("Flagged by the crisis test"), "flagged_share"),
        ratio(_("Rank concentration"), "concentration"),
        percent(_("Share of the largest three"), "leaders_share"),
        whole(_("Companies compared with a year earlier"), "compared"),
        ratio(_("Change of the score in a year"), "risk_change"),
        percent(_("Revenue growth"), "revenue_growth"),
    ]
    return Table(_("Regional overview"), industries, columns, [period])
