from django.urls import path

from diagnostics.ratings.api import Rankings
from diagnostics.ratings.company import views as company
from diagnostics.ratings.company.api import Comparison, Diagnosis, IndicatorWorking
from diagnostics.ratings.compare import compare
from diagnostics.ratings.freshness import freshness, retry
from diagnostics.ratings.freshness_api import Freshness
from diagnostics.ratings.industry.api import GroupDetail, GroupRanking, Groups, League
from diagnostics.ratings.industry.capital import capital
from diagnostics.ratings.industry.league import league
from diagnostics.ratings.industry.ranking import ranking
from diagnostics.ratings.what_if.api import WayOut, WhatIf
from diagnostics.ratings.what_if.views import what_if

pages = [
    path("rankings/", ranking, name="ranking"),
    path("rankings/league/", league, name="league"),
    path("rankings/working-capital/", capital, name="industry-capital"),
    path("rankings/freshness/", freshness, name="freshness"),
    path("rankings/retry/", retry, name="ratings-retry"),
    path("companies/compare/", compare, name="compare"),
    path("companies/<int:pk>/what-if/", what_if, name="company-what-if"),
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
api = [
    path("rankings/", Rankings.as_view(), name="api-rankings"),
    path("companies/<int:pk>/what-if/", WhatIf.as_view(), name="api-what-if"),
    path("companies/<int:pk>/way-out/", WayOut.as_view(), name="api-way-out"),
    path("companies/<int:pk>/diagnosis/", Diagnosis.as_view(), name="api-diagnosis"),
    path(
        "companies/<int:pk>/indicators/<slug:key>/",
        IndicatorWorking.as_view(),
        name="api-indicator",
    ),
    path("comparison/", Comparison.as_view(), name="api-comparison"),
    path("freshness/", Freshness.as_view(), name="api-freshness"),
    path("peer-groups/", Groups.as_view(), name="api-groups"),
    path("peer-groups/<int:pk>/", GroupDetail.as_view(), name="api-group"),
    path("peer-groups/<int:pk>/ranking/", GroupRanking.as_view(), name="api-group-ranking"),
    path("peer-groups/<int:pk>/league/", League.as_view(), name="api-league"),
]
