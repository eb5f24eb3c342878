from django.urls import include, path
from django.views.i18n import set_language
from drf_spectacular.views import SpectacularSwaggerSplitView

from companies.audit import urls as audit
from companies.common.api.serving import SchemaView
from companies.deadlines import urls as deadlines
from companies.filings import urls as filings
from companies.jobs import urls as jobs
from companies.mail import urls as mail
from companies.members import urls as members
from companies.safekeeping import urls as safekeeping
from config.health import healthz, livez
from diagnostics.alerts import urls as alerts
from diagnostics.backtests import urls as backtests
from diagnostics.company import urls as company
from diagnostics.overview import urls as overview
from diagnostics.portfolio import urls as portfolio
from diagnostics.programmes import urls as programmes
from diagnostics.rankings import urls as rankings
from diagnostics.ratings import urls as ratings
from diagnostics.reports import urls as reports
from diagnostics.tuning import urls as tuning
from diagnostics.what_if import urls as what_if

_PARTS = (
    *(members, audit, jobs, safekeeping, mail, portfolio),
    *(filings, deadlines, ratings, rankings, company, what_if),
    *(alerts, tuning, backtests, overview, programmes, reports),
)

urlpatterns = [
    path("", include([*members.public, *mail.public])),
    path("accounts/", include("companies.accounts.urls")),
    path("orgs/<slug:slug>/", include([page for part in _PARTS for page in part.pages])),
    path("api/v1/orgs/<slug:slug>/", include([route for part in _PARTS for route in part.api])),
    path("api/v1/schema/", SchemaView.as_view(), name="api-schema"),
    path(
        "api/v1/docs/", SpectacularSwaggerSplitView.as_view(url_name="api-schema"), name="api-docs"
    ),
    path("language/", set_language, name="set_language"),
    path("healthz", healthz, name="healthz"),
    path("livez", livez, name="livez"),
]
handler400, handler404 = (
    "companies.common.api.errors.bad_request",
    "companies.common.api.errors.not_found",
)
