"""API keys, sent as `Authorization: Bearer KEY`."""

from collections.abc import Iterator
from contextlib import contextmanager, suppress
from datetime import timedelta
from typing import Any

from django.contrib.auth.models import AnonymousUser
from django.db import OperationalError, connection
from django.utils import timezone
from django.utils.translation import gettext as _
from drf_spectacular.extensions import OpenApiAuthenticationExtension
from rest_framework import exceptions
from rest_framework.authentication import BaseAuthentication
from rest_framework.request import Request

from companies.organisations.models import ApiKey, digest_of
from companies.organisations.scope import across_tenants

_USE_NOTED_EVERY = timedelta(minutes=1)


class KeyAuthentication(BaseAuthentication):
    def authenticate(self, request: Request) -> tuple[AnonymousUser, ApiKey] | None:
        scheme, _space, secret = request.headers.get("Authorization", "").partition(" ")
        if scheme.lower() != "bearer":
            return None
        with across_tenants():
            keys = ApiKey.objects.filter(digest=digest_of(secret.strip()), revoked_at=None)
            key = keys.select_related("organisation").first()
        if key is None:
            raise exceptions.AuthenticationFailed(_("This API key is unknown or revoked."))
        if key.has_expired:
            raise exceptions.AuthenticationFailed(_("This API key has expired."))
        _note_use(key)
        return AnonymousUser(), key

    def authenticate_header(self, request: Request) -> str:
        return "Bearer"


def _note_use(key: ApiKey) -> None:
    """Record when the key was last used. If the database is busy, a later request will do it."""
    now = timezone.now()
    if key.last_used_at is None or now - key.last_used_at >= _USE_NOTED_EVERY:
        with across_tenants(), _without_waiting(), suppress(OperationalError):
            ApiKey.objects.filter(pk=key.pk).update(last_used_at=now)


@contextmanager
def _without_waiting() -> Iterator[None]:
    """Fail at once if SQLite is locked: a big import holds its one write lock for many seconds."""
    if connection.vendor != "sqlite":
        yield
        return
    with connection.cursor() as cursor:
        (busy_timeout,) = cursor.execute("PRAGMA busy_timeout").fetchone()
        cursor.execute("PRAGMA busy_timeout = 0")
        try:
            yield
        finally:
            cursor.execute(f"PRAGMA busy_timeout = {busy_timeout}")


class KeyScheme(OpenApiAuthenticationExtension):
    target_class = KeyAuthentication
    name = "apiKey"

    def get_security_definition(self, auto_schema: Any) -> dict[str, str]:
        return {"type": "http", "scheme": "bearer"}
