from django.urls import path

from companies.mail import views
from companies.mail.api import Letters, MailSettings

public = [path("unsubscribe/<str:token>/", views.unsubscribe, name="unsubscribe")]
pages = [
    path("mail/", views.mail, name="mail"),
    path("mail/test/", views.try_mail, name="mail-test"),
]
api = [
    path("mail/", MailSettings.as_view(), name="api-mail"),
    path("mail/letters/", Letters.as_view(), name="api-letters"),
]
