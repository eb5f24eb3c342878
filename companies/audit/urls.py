from django.urls import path

from companies.audit import views
from companies.audit.api import AuditEntryDetail, AuditLog

pages = [
    path("audit/", views.log, name="audit"),
    path("audit/<int:pk>/", views.entry, name="audit-entry"),
]
api = [
    path("audit/", AuditLog.as_view(), name="api-audit"),
    path("audit/<int:pk>/", AuditEntryDetail.as_view(), name="api-audit-entry"),
]
