from django.urls import path

from diagnostics.rankings.api import GroupDetail, GroupRanking, Groups, League
from diagnostics.rankings.capital import capital
from diagnostics.rankings.league import league
from diagnostics.rankings.list_api import Rankings
from diagnostics.rankings.ranking import ranking

pages = [
    path("rankings/", ranking, name="ranking"),
    path("rankings/league/", league, name="league"),
    path("rankings/working-capital/", capital, name="industry-capital"),
]
api = [
    path("rankings/", Rankings.as_view(), name="api-rankings"),
    path("peer-groups/", Groups.as_view(), name="api-groups"),
    path("peer-groups/<int:pk>/", GroupDetail.as_view(), name="api-group"),
    path("peer-groups/<int:pk>/ranking/", GroupRanking.as_view(), name="api-group-ranking"),
    path("peer-groups/<int:pk>/league/", League.as_view(), name="api-league"),
]
