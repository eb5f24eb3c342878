"""The few of allauth's routes that Lakmus offers."""

from allauth.account import views
from allauth.mfa.base.views import index
from django.urls import include, path, re_path

from companies.accounts.resetting import AskForReset
from companies.accounts.views import AskForCode, Enrol, TurnOff

urlpatterns = [
    path("login/", views.login, name="account_login"),
    path("logout/", views.logout, name="account_logout"),
    path("inactive/", views.account_inactive, name="account_inactive"),
    path("password/change/", views.password_change, name="account_change_password"),
    path("password/reset/", AskForReset.as_view(), name="account_reset_password"),
    path("password/reset/sent/", views.password_reset_done, name="account_reset_password_done"),
    path(
        "password/reset/done/",
        views.password_reset_from_key_done,
        name="account_reset_password_from_key_done",
    ),
    re_path(
        r"^password/reset/key/(?P<uidb36>[0-9A-Za-z]+)-(?P<key>.+)/$",
        views.password_reset_from_key,
        name="account_reset_password_from_key",
    ),
    path("password/confirm/", views.reauthenticate, name="account_reauthenticate"),
    path("2fa/", index, name="mfa_index"),
    path("2fa/authenticate/", AskForCode.as_view(), name="mfa_authenticate"),
    path("2fa/totp/activate/", Enrol.as_view(), name="mfa_activate_totp"),
    path("2fa/totp/deactivate/", TurnOff.as_view(), name="mfa_deactivate_totp"),
    path("2fa/recovery-codes/", include("allauth.mfa.recovery_codes.urls")),
]
