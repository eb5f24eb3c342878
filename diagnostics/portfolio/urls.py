from django.urls import path

from diagnostics.portfolio.views import portfolio

pages = [path("", portfolio, name="portfolio")]
