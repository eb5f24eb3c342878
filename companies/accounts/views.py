"""What Lakmus adds to allauth's pages for the second factor."""

from typing import Any

from allauth.mfa.base.views import AuthenticateView
from allauth.mfa.totp.views import ActivateTOTPView, DeactivateTOTPView
from django.contrib.auth import update_session_auth_hash
from django.db import transaction
from django.http import HttpResponse
from django.utils.decorators import method_decorator
from django.views.decorators.cache import never_cache

from companies.accounts.models import User
from companies.accounts.second_factor import second_factor_changed


class AskForCode(AuthenticateView):
    def setup(self, request: Any, *args: Any, **kwargs: Any) -> None:
        # allauth would take a form without a code for a passkey's, which Lakmus does not offer.
        request.POST = request.POST.copy()
        request.POST.setdefault("code", "")
        super().setup(request, *args, **kwargs)


@method_decorator(never_cache, name="dispatch")
class Enrol(ActivateTOTPView):
    @transaction.atomic
    def form_valid(self, form: Any) -> HttpResponse:
        response, user = super().form_valid(form), self.request.user
        user.end_sessions()
        update_session_auth_hash(self.request, user)
        second_factor_changed.send(User, user=user, is_on=True)
        return response


class TurnOff(DeactivateTOTPView):
    @transaction.atomic
    def form_valid(self, form: Any) -> HttpResponse:
        response = super().form_valid(form)
        second_factor_changed.send(User, user=self.request.user, is_on=False)
        return response
