"""Members and keys, as they are exported."""

from collections.abc import Iterable

from django.utils.translation import gettext as _

from companies.common.tables.description import Table, moment, text
from companies.filings.exports.companies import reach_column
from companies.organisations.models import ApiKey, Invitation, Membership


def _status(person: Membership | Invitation) -> str:
    if isinstance(person, Membership):
        return _("member")
    return _("the invitation has expired") if person.has_expired else _("invited")


def members_table(members: Iterable[Membership], invitations: Iterable[Invitation]) -> Table:
    people = [*members, *invitations]
    columns = [
        text(_("E-mail address"), lambda p: p.user.email if isinstance(p, Membership) else p.email),
        text(_("Role"), lambda person: person.get_role_display()),
        reach_column(people),
        text(_("Status"), _status),
        text(_("Two-factor authentication"), lambda p: getattr(p, "has_second_factor", None)),
        moment(_("Invited until"), lambda p: p.expires_at if isinstance(p, Invitation) else None),
    ]
    return Table(_("Members"), people, columns)


def keys_table(keys: Iterable[ApiKey]) -> Table:
    columns = [
        text(_("Name"), "name"),
        text(_("API key"), lambda key: f"{key.hint}…"),
        text(_("Access"), lambda key: _("reads and changes") if key.can_write else _("reads only")),
        moment(_("Date"), "created_at"),
        text(_("Made by"), lambda key: key.created_by.email if key.created_by else None),
        moment(_("Expires"), "expires_at"),
        moment(_("Last used"), "last_used_at"),
        moment(_("Revoked"), "revoked_at"),
    ]
    return Table(_("API keys"), keys, columns)
