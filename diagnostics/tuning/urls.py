from django.urls import include, path

from diagnostics.tuning.api.benchmarks import BenchmarkDetail, Benchmarks, SaveGroup
from diagnostics.tuning.api.proposals import Apply, Placement, ProposalDetail, Proposals, RollBack
from diagnostics.tuning.api.studies import Studies, StudyDetail
from diagnostics.tuning.api.versions import MethodologyInForce, VersionDocument, Versions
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
_methodology_api = [
    path("", MethodologyInForce.as_view(), name="api-methodology"),
    path("versions/", Versions.as_view(), name="api-versions"),
    path("versions/<int:number>/", VersionDocument.as_view(), name="api-version"),
    path("versions/<int:number>/roll-back/", RollBack.as_view(), name="api-roll-back"),
    path("proposals/", Proposals.as_view(), name="api-proposals"),
    path("proposals/<int:pk>/", ProposalDetail.as_view(), name="api-proposal"),
    path("proposals/<int:pk>/apply/", Apply.as_view(), name="api-proposal-apply"),
]
api = [
    path("methodology/", include(_methodology_api)),
    path("companies/<int:pk>/placement/", Placement.as_view(), name="api-placement"),
    path("benchmarks/", Benchmarks.as_view(), name="api-benchmarks"),
    path("benchmarks/<slug:reference>/", BenchmarkDetail.as_view(), name="api-benchmark"),
    path("peer-groups/<int:pk>/benchmark/", SaveGroup.as_view(), name="api-benchmark-save"),
    path("studies/", Studies.as_view(), name="api-studies"),
    path("studies/<int:pk>/", StudyDetail.as_view(), name="api-study"),
]
