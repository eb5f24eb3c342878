from django.urls import path

from diagnostics.ratings.api import Rankings
from diagnostics.ratings.company.views import company, indicator
from diagnostics.ratings.freshness import freshness, retry
from diagnostics.ratings.portfolio import portfolio
from diagnostics.ratings.ranking import ranking

pages = [
    path("", portfolio, name="portfolio"),
    path("rankings/", ranking, name="ranking"),
    path("rankings/freshness/", freshness, name="freshness"),
    path("rankings/retry/", retry, name="ratings-retry"),
    path("companies/<int:pk>/", company, name="company"),
    path("companies/<int:pk>/indicators/<slug:key>/", indicator, name="indicator"),
]
api = [path("rankings/", Rankings.as_view(), name="api-rankings")]
