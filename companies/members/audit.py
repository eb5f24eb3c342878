from django.utils.translation import gettext_lazy as _

from companies.accounts.second_factor import has_second_factor
from companies.audit.subjects import Subject, Value, audited, choice, moment
from companies.filings.audit import reach
from companies.organisations.models import ApiKey, Invitation, Membership, Organisation, Role

_ACCESS = {"role": choice(_("Role"), Role.choices), "reach": reach(_("May see"))}
_SECOND_FACTOR = Value(_("Two-factor authentication"), read=lambda m: has_second_factor(m.user))
_POLICY = {"requires_second_factor": Value(_("Requires two-factor authentication"))}
_INVITATION = _ACCESS | {"expires_at": moment(_("Invited until"))}
_KEY = {
    "can_write": Value(_("May import statements and make changes")),
    "expires_at": moment(_("Expires")),
    "revoked_at": moment(_("Revoked")),
}

audited(Organisation, Subject("organisation", _("Organisation"), values=_POLICY))
audited(
    Membership, Subject("member", _("Member"), values=_ACCESS | {"second_factor": _SECOND_FACTOR})
)
audited(Invitation, Subject("invitation", _("Invitation"), lambda i: i.email, _INVITATION))
audited(ApiKey, Subject("key", _("API key"), values=_KEY))
