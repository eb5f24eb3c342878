from django.urls import path

from companies.safekeeping import views

pages = [
    path("data/", views.data, name="data"),
    path("data/exports/", views.export, name="data-export"),
    path("data/exports/<int:pk>/", views.download, name="data-download"),
    path("data/delete/", views.delete, name="organisation-delete"),
]
