"""The password reset page, which tells the user when the mail server is down."""

import logging
from typing import Any

from allauth.account.forms import ResetPasswordForm
from allauth.account.views import PasswordResetView
from django.core.mail import get_connection
from django.http import HttpRequest, HttpResponse
from django.utils.translation import gettext as _

logger = logging.getLogger(__name__)


class _MailIsDownError(Exception):
    pass


class _Form(ResetPasswordForm):
    def save(self, request: HttpRequest, **kwargs: Any) -> str:
        """Check that the mail server answers, then send the reset email.

        The check runs for any address, so the response does not reveal who has an account. Unlike
        validation, it comes after allauth's rate limit.
        """
        try:
            with get_connection():
                pass
        except (OSError, ValueError) as error:
            logger.error("The mail server does not answer: %r", error)
            raise _MailIsDownError from error
        return str(super().save(request, **kwargs))


class AskForReset(PasswordResetView):
    form_class = _Form

    def form_valid(self, form: _Form) -> HttpResponse:
        try:
            return super().form_valid(form)
        except _MailIsDownError:
            form.add_error(None, _("Mail cannot be sent just now. Try again in a few minutes."))
            return self.form_invalid(form)
