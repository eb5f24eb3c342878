"""Sends the outbox to the mail server. While that is down, letters wait."""

import logging
from contextlib import suppress
from datetime import timedelta
from smtplib import SMTPDataError, SMTPRecipientsRefused

from django.conf import settings
from django.core.mail import EmailMultiAlternatives, get_connection
from django.utils import timezone

from companies.common.home import public_address
from companies.mail.models import Letter
from companies.organisations.reach import covers

FIRST_PAUSE, LONGEST_PAUSE = timedelta(seconds=15), timedelta(minutes=15)
# Longer than any one delivery, so that a letter returns to the queue only if its worker died.
_LEASE = timedelta(minutes=5)
_AT_A_TIME = 100

logger = logging.getLogger(__name__)


def is_kept_in_files() -> bool:
    return "filebased" in settings.EMAIL_BACKEND


def deliver() -> None:
    due = Letter.objects.filter(due_at__lte=timezone.now())
    for letter in due.select_related("subscription__member__user").order_by("due_at")[:_AT_A_TIME]:
        if not due.filter(pk=letter.pk).update(due_at=timezone.now() + _LEASE):
            continue
        if not covers(letter.subscription.member.reach, letter.reach):
            letter.delete()
        elif not _send(letter):
            # The others would each wait for the same timeout, and hold up the worker.
            due.update(due_at=letter.due_at, error=letter.error)
            return


def _send(letter: Letter) -> bool:
    """Send a letter and record the outcome. Return False only if the server is at fault."""
    letter.attempts += 1
    is_server_up, connection = True, get_connection()
    try:
        connection.open()
        connection.send_messages([_message(letter)])
    except (OSError, ValueError) as error:
        logger.warning("Letter %s was not delivered: %r", letter.pk, error)
        code = _code_for_the_letter(error)
        pause = min(FIRST_PAUSE * 2 ** min(letter.attempts - 1, 10), LONGEST_PAUSE)
        letter.due_at = None if code >= 500 else timezone.now() + pause
        letter.error, is_server_up = f"{type(error).__name__}: {error}", bool(code)
    else:
        letter.due_at, letter.sent_at, letter.error = None, timezone.now(), ""
    outcome = {name: getattr(letter, name) for name in ("attempts", "due_at", "sent_at", "error")}
    Letter.objects.filter(pk=letter.pk).update(**outcome)
    # A server that hangs up rudely has still taken the letter.
    with suppress(OSError):
        connection.close()
    return is_server_up


def _code_for_the_letter(error: Exception) -> int:
    """Return the SMTP reply code if it concerns the address or the content, and otherwise 0."""
    if isinstance(error, SMTPRecipientsRefused):
        return min(code for code, _text in error.recipients.values())
    return error.smtp_code if isinstance(error, SMTPDataError) else 0


def _message(letter: Letter) -> EmailMultiAlternatives:
    domain = settings.DEFAULT_FROM_EMAIL.rpartition("@")[2].rstrip("> ")
    headers = {
        "Auto-Submitted": "auto-generated",
        "Message-ID": f"<{letter.token}@{domain}>",
        "List-Unsubscribe": f"<{public_address()}{letter.subscription.unsubscribe_path}>",
        "List-Unsubscribe-Post": "List-Unsubscribe=One-Click",
    }
    recipients = [letter.subscription.member.user.email]
    message = EmailMultiAlternatives(letter.subject, letter.text, to=recipients, headers=headers)
    message.attach_alternative(letter.html, "text/html")
    return message
