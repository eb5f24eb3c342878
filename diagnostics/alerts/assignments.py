from typing import Any

from companies.organisations.models import Membership
from companies.organisations.reach import ids_in
from diagnostics.alerts.models import Alert


def release_alerts(member: Membership, is_removed: bool, **signal: Any) -> None:
    """Unassign the alerts that a member can no longer work on, or they would look attended to."""
    theirs = Alert.objects.filter(assignee=member)
    if is_removed or not member.can_edit:
        theirs.update(assignee=None)
    elif member.is_confined:
        theirs.exclude(company__in=ids_in(member.reach)).update(assignee=None)
