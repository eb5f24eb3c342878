from django.urls import path

from diagnostics.ratings.api import Rankings
from diagnostics.ratings.company import views as company
from diagnostics.ratings.freshness import freshness, retry
from diagnostics.ratings.industry.capital import capital
from diagnostics.ratings.industry.league import league
from diagnostics.ratings.industry.ranking import ranking
from diagnostics.ratings.portfolio import portfolio

pages = [
    path("", portfolio, name="portfolio"),
    path("rankings/", ranking, name="ranking"),
    path("rankings/league/", league, name="league"),
    path("rankings/working-capital/", capital, name="industry-capital"),
    path("rankings/freshness/", freshness, name="freshness"),
    path("rankings/retry/", retry, name="ratings-retry"),
    path("companies/<int:pk>/", company.overview, name="company"),
    path("companies/<int:pk>/value-added/", company.value_added, name="company-value-added"),
    path(
        "companies/<int:pk>/working-capital/",
        company.working_capital,
        name="company-working-capital",
    ),
    path("companies/<int:pk>/dynamics/", company.dynamics, name="company-dynamics"),
    path("companies/<int:pk>/scores/", company.scores, name="company-scores"),
    path("companies/<int:pk>/indicators/<slug:key>/", company.indicator, name="indicator"),
]
api = [path("rankings/", Rankings.as_view(), name="api-rankings")]
