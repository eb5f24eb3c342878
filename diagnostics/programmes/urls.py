from django.urls import include, path

from diagnostics.programmes.api import views as api_views
from diagnostics.programmes.views import editing, firm, freezing, result

_PAGES = [
    path("", result.ranking, name="programme"),
    path("excluded/", result.excluded, name="programme-excluded"),
    path("rules/", result.rules, name="programme-rules"),
    path("changes/", result.changes, name="programme-changes"),
    path("edit/", editing.edit, name="programme-edit"),
    path("copy/", editing.copy, name="programme-copy"),
    path("delete/", editing.delete, name="programme-delete"),
    path("freeze/", freezing.freeze, name="programme-freeze"),
    path("verify/", freezing.check, name="programme-verify"),
    path("record/", freezing.record, name="programme-record"),
    path("companies/<int:company_id>/", firm.firm, name="programme-firm"),
    path("companies/<int:company_id>/override/", firm.override, name="programme-override"),
    path("companies/<int:company_id>/withdraw/", firm.withdraw, name="programme-withdraw"),
]
_API = [
    path("", api_views.ProgrammeDetail.as_view(), name="api-programme"),
    path("result/", api_views.Result.as_view(), name="api-programme-result"),
    path("ranking/", api_views.Ranking.as_view(), name="api-programme-ranking"),
    path("excluded/", api_views.Excluded.as_view(), name="api-programme-excluded"),
    path("changes/", api_views.Changes.as_view(), name="api-programme-changes"),
    path("copy/", api_views.Copy.as_view(), name="api-programme-copy"),
    path("freeze/", api_views.Freeze.as_view(), name="api-programme-freeze"),
    path("verify/", api_views.Verify.as_view(), name="api-programme-verify"),
    path("record/", api_views.RecordFile.as_view(), name="api-programme-record"),
    path("companies/<int:company_id>/", api_views.Candidate.as_view(), name="api-programme-firm"),
    path(
        "companies/<int:company_id>/override/",
        api_views.Override.as_view(),
        name="api-programme-override",
    ),
]
pages = [
    path("programmes/", editing.listing, name="programmes"),
    path("programmes/new/", editing.add, name="programme-add"),
    path("programmes/<int:pk>/", include(_PAGES)),
]
api = [
    path("programmes/", api_views.Programmes.as_view(), name="api-programmes"),
    path("programmes/<int:pk>/", include(_API)),
]
