from django.urls import include, path
from django.views.i18n import set_language
from drf_spectacular.views import SpectacularAPIView, SpectacularSwaggerSplitView

from companies.filings import urls as filings
from companies.organisations import urls as organisations
from config.health import healthz
from diagnostics.alerts import urls as alerts
from diagnostics.backtests import urls as backtests
from diagnostics.ratings import urls as ratings
from diagnostics.tuning import urls as tuning

urlpatterns = [
    path("", include(organisations.public)),
    path("accounts/", include("companies.accounts.urls")),
    path(
        "orgs/<slug:slug>/",
        include(
            [*organisations.pages, *filings.pages, *ratings.pages, *alerts.pages, *tuning.pages]
        ),
    ),
    path(
        "api/v1/orgs/<slug:slug>/", include([*filings.api, *ratings.api, *alerts.api, *tuning.api])
    ),
    path("orgs/<slug:slug>/", include(backtests.pages)),
    path("api/v1/orgs/<slug:slug>/", include(backtests.api)),
    path("api/v1/schema/", SpectacularAPIView.as_view(), name="api-schema"),
    path(
        "api/v1/docs/", SpectacularSwaggerSplitView.as_view(url_name="api-schema"), name="api-docs"
    ),
    path("language/", set_language, name="set_language"),
    path("healthz", healthz, name="healthz"),
]
