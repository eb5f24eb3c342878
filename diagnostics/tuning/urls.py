from django.urls import include, path

from diagnostics.tuning.api import MethodologyInForce
from diagnostics.tuning.views import benchmarks, editing, research, risk, versions

_methodology = [
    path("", editing.overview, name="methodology"),
    path("settings/<slug:section>/", editing.edit_section, name="methodology-section"),
    path("indicators/", editing.edit_indicator, name="own-indicator-add"),
    path("indicators/<slug:key>/", editing.edit_indicator, name="own-indicator"),
    path("companies/<int:pk>/", editing.place_company, name="company-placement"),
    path("proposals/<int:pk>/", versions.proposal, name="proposal"),
    path("versions/", versions.history, name="methodology-history"),
    path("versions/import/", versions.import_version, name="methodology-import"),
    path("versions/<int:number>/export/", versions.export_version, name="methodology-export"),
    path("versions/<int:number>/roll-back/", versions.roll_back, name="methodology-roll-back"),
    path("risk/", risk.risk_model, name="methodology-risk"),
    path("risk/default/", risk.restore_default, name="methodology-risk-default"),
    path("studies/", research.studies, name="studies"),
    path("studies/<int:pk>/", research.study, name="study"),
    path("benchmarks/", benchmarks.benchmarks, name="benchmarks"),
    path("benchmarks/stop/", benchmarks.stop_using, name="benchmark-stop"),
    path("benchmarks/of/<int:pk>/<slug:period>/", benchmarks.save_group, name="benchmark-save"),
    path("benchmarks/<slug:reference>/", benchmarks.benchmark, name="benchmark"),
    path(
        "benchmarks/<slug:reference>/export/", benchmarks.export_benchmark, name="benchmark-export"
    ),
]
pages = [path("methodology/", include(_methodology))]
api = [path("methodology/", MethodologyInForce.as_view(), name="api-methodology")]
