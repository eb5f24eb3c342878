from django.urls import path

from diagnostics.reports import views
from diagnostics.reports.api import ReportDetail, ReportFile, Reports

pages = [
    path("reports/", views.reports, name="reports"),
    path("reports/diagnosis/<int:pk>/", views.diagnosis, name="report-diagnosis"),
    path("reports/pack/", views.pack, name="report-pack"),
    path("reports/protocol/<int:pk>/", views.protocol, name="report-protocol"),
    path("reports/<int:pk>/file/", views.file, name="report-file"),
    path("reports/delete/", views.delete, name="report-delete"),
]
api = [
    path("reports/", Reports.as_view(), name="api-reports"),
    path("reports/<int:pk>/", ReportDetail.as_view(), name="api-report"),
    path("reports/<int:pk>/file/", ReportFile.as_view(), name="api-report-file"),
]
