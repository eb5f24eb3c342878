from django.urls import path

from companies.filings.api.companies import Arrange, Companies, CompanyDetail
from companies.filings.api.files import OriginalFile, Template
from companies.filings.api.filings import FilingInForce, Revisions
from companies.filings.api.imports import ImportDetail, ImportNotes, Imports, UndoImport
from companies.filings.api.previews import AcceptPreview, PreviewAgain, PreviewDetail, Previews
from companies.filings.views import companies, filings, imports, preview

pages = [
    path("companies/", companies.companies, name="companies"),
    path("companies/arrange/", companies.arrange, name="companies-arrange"),
    path("companies/search/", companies.search, name="company-search"),
    path("companies/new/", companies.edit_company, name="company-add"),
    path("companies/<int:pk>/edit/", companies.edit_company, name="company-edit"),
    path("companies/<int:pk>/filings/new/", filings.edit_filing, name="filing-add"),
    path("companies/<int:pk>/filings/<slug:period>/", filings.filing, name="filing"),
    path("companies/<int:pk>/filings/<slug:period>/edit/", filings.edit_filing, name="filing-edit"),
    path("imports/", imports.imports, name="imports"),
    path("imports/template/", imports.template, name="import-template"),
    path("imports/files/<int:pk>/", imports.import_file, name="import-file"),
    path("imports/<int:pk>/", imports.import_report, name="import"),
    path("imports/<int:pk>/preview/", preview.preview, name="import-preview"),
    path("imports/<int:pk>/report/", imports.import_notes, name="import-notes"),
    path("imports/<int:pk>/again/", imports.import_again, name="import-again"),
    path("imports/<int:pk>/undo/", imports.undo_import, name="import-undo"),
]
api = [
    path("companies/", Companies.as_view(), name="api-companies"),
    path("companies/<int:pk>/", CompanyDetail.as_view(), name="api-company"),
    path("companies/arrange/", Arrange.as_view(), name="api-companies-arrange"),
    path("companies/<int:pk>/filings/<slug:period>/", FilingInForce.as_view(), name="api-filing"),
    path("filings/", Revisions.as_view(), name="api-filings"),
    path("imports/", Imports.as_view(), name="api-imports"),
    path("imports/<int:pk>/", ImportDetail.as_view(), name="api-import"),
    path("imports/<int:pk>/notes/", ImportNotes.as_view(), name="api-import-notes"),
    path("imports/<int:pk>/undo/", UndoImport.as_view(), name="api-import-undo"),
    path("imports/<int:pk>/again/", PreviewAgain.as_view(), name="api-import-again"),
    path("imports/files/<int:pk>/", OriginalFile.as_view(), name="api-import-file"),
    path("imports/template/", Template.as_view(), name="api-import-template"),
    path("previews/", Previews.as_view(), name="api-previews"),
    path("previews/<int:pk>/", PreviewDetail.as_view(), name="api-preview"),
    path("previews/<int:pk>/accept/", AcceptPreview.as_view(), name="api-preview-accept"),
]
