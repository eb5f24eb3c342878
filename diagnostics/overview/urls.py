from django.urls import path

from diagnostics.overview.api import Industries
from diagnostics.overview.views import overview

pages = [path("overview/", overview, name="overview")]
api = [path("overview/", Industries.as_view(), name="api-overview")]
