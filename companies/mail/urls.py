from django.urls import path

from companies.mail import views

public = [path("unsubscribe/<str:token>/", views.unsubscribe, name="unsubscribe")]
pages = [
    path("mail/", views.mail, name="mail"),
    path("mail/test/", views.try_mail, name="mail-test"),
]
