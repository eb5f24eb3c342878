from django.urls import path

from companies.safekeeping import views
from companies.safekeeping.api import DataExportDetail, DataExportFile, DataExports

pages = [
    path("data/", views.data, name="data"),
    path("data/exports/", views.export, name="data-export"),
    path("data/exports/<int:pk>/", views.download, name="data-download"),
    path("data/delete/", views.delete, name="organisation-delete"),
]
api = [
    path("data/exports/", DataExports.as_view(), name="api-data-exports"),
    path("data/exports/<int:pk>/", DataExportDetail.as_view(), name="api-data-export"),
    path("data/exports/<int:pk>/file/", DataExportFile.as_view(), name="api-data-download"),
]
