"""The `create-org`, `create-key` and `reset-totp` commands."""

import re
from argparse import Namespace
from datetime import timedelta
from typing import TYPE_CHECKING

from django.core.exceptions import ValidationError
from django.core.validators import validate_email
from django.db import transaction
from django.utils import timezone

from companies.common.home import public_address
from config.cli.console import CommandError, complain
from config.cli.console import gettext as _
from config.cli.database import prepare_database

if TYPE_CHECKING:
    from companies.organisations.models import Organisation

_SLUG = re.compile(r"[a-z0-9][a-z0-9_-]{0,49}")


def create_org(arguments: Namespace) -> None:
    prepare_database()
    from companies.audit.recording import by_command
    from companies.organisations.models import (
        INVITATION_DAYS,
        Invitation,
        Membership,
        Organisation,
        Role,
    )
    from companies.organisations.scope import tenant

    slug, owner = arguments.slug, arguments.owner.strip()
    if not _SLUG.fullmatch(slug):
        raise CommandError(_("A slug is up to 50 small Latin letters, digits and hyphens."))
    try:
        validate_email(owner)
    except ValidationError as error:
        raise CommandError(_("“%s” is not an e-mail address.") % owner) from error

    with transaction.atomic():
        name = arguments.name.strip()[:200] or slug
        organisation, _new = Organisation.objects.get_or_create(slug=slug, defaults={"name": name})
        with tenant(organisation), by_command("create-org"):
            # Until its owner has joined, the command may be repeated to replace a lost link.
            invited = Invitation.objects.values_list("email", flat=True)
            if Membership.objects.exists() or set(invited) - {owner.lower()}:
                raise CommandError(_("The organisation “%s” already exists.") % slug)
            path = Invitation.issue(owner, Role.OWNER)
    complain(_("Send the owner this link. It works once, within %s days.") % INVITATION_DAYS)
    print(public_address() + path)


def create_key(arguments: Namespace) -> None:
    prepare_database()
    from companies.audit.recording import by_command
    from companies.organisations.models import ApiKey
    from companies.organisations.scope import tenant

    organisation = find_organisation(arguments.slug)
    name, days = arguments.name[:100] or "lakmus create-key", arguments.expires_in
    expires_at = timezone.now() + timedelta(days=days) if days else None
    with tenant(organisation), by_command("create-key"):
        _key, secret = ApiKey.issue(name, not arguments.read_only, expires_at)
    print(secret)


def reset_totp(arguments: Namespace) -> None:
    prepare_database()
    from companies.accounts.models import User
    from companies.accounts.second_factor import has_second_factor, reset_second_factor
    from companies.audit.recording import by_command

    user = User.objects.filter(email=arguments.email.strip().lower()).first()
    if user is None:
        raise CommandError(_("Nobody has the address “%s”.") % arguments.email)
    if not has_second_factor(user):
        raise CommandError(_("%s has no two-factor authentication to turn off.") % user.email)
    with by_command("reset-totp"):
        reset_second_factor(user)
    complain(
        _("%s is signed out everywhere, and can sign in with the password alone.") % user.email
    )


def find_organisation(slug: str) -> "Organisation":
    from companies.organisations.models import Organisation

    organisation = Organisation.objects.filter(slug=slug).first()
    if organisation is None:
        raise CommandError(_("There is no organisation “%s”.") % slug)
    return organisation
