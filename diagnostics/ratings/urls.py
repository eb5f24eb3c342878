from django.urls import path

from diagnostics.ratings.freshness import freshness, retry
from diagnostics.ratings.freshness_api import Freshness

pages = [
    path("rankings/freshness/", freshness, name="freshness"),
    path("rankings/retry/", retry, name="ratings-retry"),
]
api = [path("freshness/", Freshness.as_view(), name="api-freshness")]
