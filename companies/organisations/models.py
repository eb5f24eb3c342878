import hashlib
import secrets
from datetime import datetime, timedelta
from functools import partial
from typing import Any, Self

from django.conf import settings
from django.db import models
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from companies.organisations.scope import NOTHING, TenantModel
from companies.organisations.write_hooks import Write, watched

INVITATION_DAYS = 7
KEY_PREFIX = "lk_"


class Role(models.TextChoices):
    VIEWER = "viewer", _("Viewer")
    ANALYST = "analyst", _("Analyst")
    OWNER = "owner", _("Owner")

    def includes(self, other: "Role") -> bool:
        return list(Role).index(self) >= list(Role).index(other)


def digest_of(secret: str) -> str:
    """Hash a secret. A fast hash is enough: the secrets are random, and too long to guess."""
    return hashlib.sha256(secret.encode()).hexdigest()


class Organisation(models.Model):
    slug = models.SlugField(unique=True)
    name = models.CharField(max_length=200)
    is_demo = models.BooleanField(default=False)
    requires_second_factor = models.BooleanField(db_default=False, default=False)
    created_at = models.DateTimeField(auto_now_add=True)

    def __str__(self) -> str:
        return self.name

    def save(self, *args: Any, **kwargs: Any) -> None:
        watched(Write(Organisation, instances=[self]), partial(super().save, *args, **kwargs))

    def get_absolute_url(self) -> str:
        return reverse("portfolio", args=[self.slug])

    def lock(self) -> None:
        """Make other writers of this organisation wait until the transaction ends."""
        Organisation.objects.select_for_update(no_key=True).get(pk=self.pk)


class Membership(TenantModel):
    confined_by = NOTHING

    user = models.ForeignKey(settings.AUTH_USER_MODEL, models.CASCADE, related_name="+")
    role = models.CharField(_("role"), max_length=10, choices=Role)
    reach = models.TextField(blank=True)
    created_at = models.DateTimeField(auto_now_add=True)

    class Meta:
        constraints = [
            models.UniqueConstraint(fields=["organisation", "user"], name="one_membership")
        ]

    def __str__(self) -> str:
        return self.user.email

    @property
    def can_edit(self) -> bool:
        return Role(self.role).includes(Role.ANALYST)

    @property
    def is_confined(self) -> bool:
        return bool(self.reach)

    @property
    def can_manage(self) -> bool:
        """Return whether the member may change what concerns every company."""
        return self.can_edit and not self.is_confined

    @property
    def is_owner(self) -> bool:
        return self.role == Role.OWNER


class Invitation(TenantModel):
    email = models.EmailField(_("e-mail address"))
    role = models.CharField(_("role"), max_length=10, choices=Role, default=Role.VIEWER)
    reach = models.TextField(blank=True)
    digest = models.CharField(max_length=64, unique=True)
    invited_by = models.ForeignKey(
        settings.AUTH_USER_MODEL, models.CASCADE, null=True, related_name="+"
    )
    expires_at = models.DateTimeField()

    @classmethod
    def issue(cls, email: str, role: str, invited_by_id: int | None = None, reach: str = "") -> str:
        """Create an invitation, replacing any to that address. Return its one-time link's path."""
        token = secrets.token_urlsafe(32)
        cls.objects.filter(email=email.lower()).delete()
        cls.objects.create(
            email=email.lower(),
            role=role,
            reach=reach,
            digest=digest_of(token),
            invited_by_id=invited_by_id,
            expires_at=timezone.now() + timedelta(days=INVITATION_DAYS),
        )
        return reverse("invitation", args=[token])

    @property
    def has_expired(self) -> bool:
        return self.expires_at <= timezone.now()


class ApiKey(TenantModel):
    name = models.CharField(_("name"), max_length=100)
    can_write = models.BooleanField(_("May import statements and make changes"), default=True)
    hint = models.CharField(max_length=12)
    digest = models.CharField(max_length=64, unique=True)
    created_at = models.DateTimeField(auto_now_add=True)
    # None for one from the command line.
    created_by = models.ForeignKey(
        settings.AUTH_USER_MODEL, models.SET_NULL, null=True, related_name="+"
    )
    expires_at = models.DateTimeField(null=True)
    last_used_at = models.DateTimeField(null=True)
    revoked_at = models.DateTimeField(null=True)

    def __str__(self) -> str:
        return f"{self.name} ({self.hint}…)"

    @classmethod
    def issue(
        cls,
        name: str,
        can_write: bool = True,
        expires_at: datetime | None = None,
        created_by_id: int | None = None,
    ) -> tuple[Self, str]:
        """Create a key, and return it with its secret, which is not stored."""
        secret = KEY_PREFIX + secrets.token_urlsafe(32)
        key = cls(name=name, can_write=can_write, hint=secret[:8], digest=digest_of(secret))
        key.expires_at, key.created_by_id = expires_at, created_by_id
        key.save()
        return key, secret

    @classmethod
    def working(cls) -> "models.QuerySet[ApiKey]":
        return cls.objects.filter(revoked_at=None).exclude(expires_at__lte=timezone.now())

    def revoke(self) -> None:
        ApiKey.objects.filter(pk=self.pk, revoked_at=None).update(revoked_at=timezone.now())

    @property
    def has_expired(self) -> bool:
        return self.expires_at is not None and self.expires_at <= timezone.now()

    @property
    def role(self) -> Role:
        return Role.ANALYST if self.can_write else Role.VIEWER
