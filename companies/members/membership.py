"""Grants and revokes access, for both the pages and the API."""

from datetime import datetime

from django.core.exceptions import PermissionDenied, ValidationError
from django.db import transaction
from django.db.models import QuerySet
from django.shortcuts import get_object_or_404
from django.utils import timezone
from django.utils.translation import gettext as _

from companies.accounts.models import User
from companies.accounts.second_factor import enrolled, has_second_factor
from companies.common.api.errors import ConflictError
from companies.organisations.models import ApiKey, Invitation, Membership, Role
from companies.organisations.reach import EVERY_COMPANY
from companies.organisations.scope import active_organisation, unconfined
from companies.organisations.signals import access_changed


def listed_members() -> QuerySet:
    members = Membership.objects.select_related("user").order_by("user__email")
    return members.annotate(has_second_factor=enrolled("user"))


def check_access(role: str | None, reach: str | None) -> None:
    if role == Role.OWNER and reach:
        raise ValidationError(_("An owner cannot be confined to some companies."))


def check_newcomer(email: str) -> None:
    if Membership.objects.filter(user__email=email.lower()).exists():
        raise ValidationError(_("This person is already a member."))


@transaction.atomic
def invite(
    by: User, email: str, role: str = Role.VIEWER, reach: str = EVERY_COMPANY
) -> tuple[Invitation, str]:
    """Create an invitation, and return it with the path of its link."""
    _lock_and_check_owner(by)
    check_access(role, reach)
    path = Invitation.issue(email, role, by.pk, reach)
    return Invitation.objects.get(email=email.lower()), path


@transaction.atomic
def make_key(
    by: User, name: str, can_write: bool = True, expires_at: datetime | None = None
) -> tuple[ApiKey, str]:
    _lock_and_check_owner(by)
    return ApiKey.issue(name, can_write, expires_at, by.pk)


@transaction.atomic
def require_second_factor(by: User, is_required: bool) -> None:
    _lock_and_check_owner(by)
    if is_required and not has_second_factor(by):
        raise ConflictError(_("Turn on two-factor authentication for yourself first."))
    organisation = active_organisation()
    organisation.requires_second_factor = is_required
    organisation.save(update_fields=["requires_second_factor"])


@transaction.atomic
def change_access(by: User, member: Membership, **access: str) -> Membership:
    """Change a member's access. `access` is a new `role`, a new `reach`, or both."""
    _lock_and_check_owner(by)
    Membership.objects.filter(pk=member.pk).update(**access)
    member = get_object_or_404(listed_members(), pk=member.pk)
    check_access(member.role, member.reach)
    if not member.is_owner:
        _revoke_owner_access(member)
    access_changed.send(Membership, member=member, is_removed=False)
    return member


@transaction.atomic
def remove_member(by: User, member: Membership) -> None:
    """Remove a member, with their subscription and letters. Only owners may remove others."""
    if by.pk == member.user_id:
        active_organisation().lock()
    else:
        _lock_and_check_owner(by)
    with unconfined():
        _revoke_owner_access(member)
        Invitation.objects.filter(email=member.user.email).delete()
        access_changed.send(Membership, member=member, is_removed=True)
        Membership.objects.filter(pk=member.pk).delete()


def is_last_owner(member: Membership) -> bool:
    owners = Membership.objects.filter(role=Role.OWNER, user__is_active=True)
    return not owners.exclude(pk=member.pk).exists()


def keys_made_by(member: Membership) -> QuerySet[ApiKey]:
    return ApiKey.working().filter(created_by=member.user_id).order_by("pk")


def _lock_and_check_owner(user: User) -> None:
    """Lock the organisation and recheck that the user is an owner: they may have been demoted."""
    active_organisation().lock()
    if not Membership.objects.filter(user=user, role=Role.OWNER).exists():
        raise PermissionDenied


def _revoke_owner_access(member: Membership) -> None:
    """Revoke a former owner's invitations and keys: they know the secrets.

    Raise `ConflictError` if the organisation would be left without an owner.
    """
    if is_last_owner(member):
        raise ConflictError(_("An organisation needs an owner. Appoint another one first."))
    Invitation.objects.filter(invited_by=member.user_id).delete()
    keys_made_by(member).update(revoked_at=timezone.now())
