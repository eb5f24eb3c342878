from django.urls import path

from companies.filings.api import Companies, ImportDetail, ImportNotes, Imports
from companies.filings.views import companies, imports

pages = [
    path("companies/", companies.companies, name="companies"),
    path("companies/new/", companies.edit_company, name="company-add"),
    path("companies/<int:pk>/edit/", companies.edit_company, name="company-edit"),
    path("imports/", imports.imports, name="imports"),
    path("imports/<int:pk>/", imports.import_report, name="import"),
    path("imports/<int:pk>/again/", imports.import_again, name="import-again"),
    path("imports/<int:pk>/file/", imports.import_file, name="import-file"),
]
api = [
    path("companies/", Companies.as_view(), name="api-companies"),
    path("imports/", Imports.as_view(), name="api-imports"),
    path("imports/<int:pk>/", ImportDetail.as_view(), name="api-import"),
    path("imports/<int:pk>/notes/", ImportNotes.as_view(), name="api-import-notes"),
]
