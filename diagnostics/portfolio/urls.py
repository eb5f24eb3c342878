from django.urls import path

from diagnostics.portfolio.api import Parts, Portfolio
from diagnostics.portfolio.views import portfolio

pages = [path("", portfolio, name="portfolio")]
api = [
    path("portfolio/", Portfolio.as_view(), name="api-portfolio"),
    path("portfolio/parts/", Parts.as_view(), name="api-portfolio-parts"),
]
