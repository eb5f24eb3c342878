from django.urls import path

from diagnostics.what_if.api import WayOut, WhatIf
from diagnostics.what_if.views import what_if

pages = [path("companies/<int:pk>/what-if/", what_if, name="company-what-if")]
api = [
    path("companies/<int:pk>/what-if/", WhatIf.as_view(), name="api-what-if"),
    path("companies/<int:pk>/way-out/", WayOut.as_view(), name="api-way-out"),
]
