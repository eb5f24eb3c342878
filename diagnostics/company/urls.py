from django.urls import path

from diagnostics.company import views
from diagnostics.company.api import Comparison, Diagnosis, IndicatorWorking
from diagnostics.company.compare import compare
from diagnostics.sections.registry import TABS

pages = [
    path("companies/compare/", compare, name="compare"),
    path("companies/<int:pk>/", views.overview, name="company"),
    *(
        path(f"companies/<int:pk>/{tab.slug}/", views.TAB_VIEWS[tab.slug], name=tab.route)
        for _section, tab in TABS
    ),
    path("companies/<int:pk>/indicators/<slug:key>/", views.indicator, name="indicator"),
]
api = [
    path("companies/<int:pk>/diagnosis/", Diagnosis.as_view(), name="api-diagnosis"),
    path(
        "companies/<int:pk>/indicators/<slug:key>/",
        IndicatorWorking.as_view(),
        name="api-indicator",
    ),
    path("comparison/", Comparison.as_view(), name="api-comparison"),
]
