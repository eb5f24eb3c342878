"""Two-factor authentication by an authenticator app (TOTP), which allauth checks at sign-in.

Enrolling ends a person's other sessions. So whoever has a second factor has passed it.
"""

from allauth.mfa.models import Authenticator
from django.db import transaction
from django.db.models import Exists, OuterRef
from django.dispatch import Signal

from companies.accounts.models import User

# Sent inside the transaction, with `user` and `is_on`.
second_factor_changed = Signal()


def has_second_factor(user: User) -> bool:
    return bool(Authenticator.objects.filter(user=user, type=Authenticator.Type.TOTP).exists())


def enrolled(user_field: str) -> Exists:
    """Return `has_second_factor` as a subquery, to annotate each row of a query."""
    apps = Authenticator.objects.filter(type=Authenticator.Type.TOTP)
    return Exists(apps.filter(user=OuterRef(user_field)))


@transaction.atomic
def reset_second_factor(user: User) -> None:
    """Remove a user's authenticators and end their sessions: a lost device may be signed in."""
    Authenticator.objects.filter(user=user).delete()
    user.end_sessions()
    second_factor_changed.send(User, user=user, is_on=False)
