"""What people do with alerts: acknowledge, assign, comment, resolve and reopen."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass

from django.core.exceptions import ValidationError
from django.db import transaction
from django.utils import timezone
from django.utils.translation import gettext as _

from companies.organisations.models import Membership, Role
from companies.organisations.reach import ids_in, reaches
from companies.organisations.scope import active_organisation
from diagnostics.alerts.letters import email_assignee
from diagnostics.alerts.models import Alert, AlertEvent, Happening, State

LONGEST_COMMENT = 4000
MOST_AT_ONCE = 1000
# Action: the states that it applies to, and the one that it leads to.
_MOVES: dict[str, tuple[set[str], State]] = {
    Happening.ACKNOWLEDGE: ({State.OPEN}, State.ACKNOWLEDGED),
    Happening.RESOLVE: ({State.OPEN, State.ACKNOWLEDGED}, State.RESOLVED),
    Happening.REOPEN: ({State.ACKNOWLEDGED, State.RESOLVED}, State.OPEN),
}
ACTIONS = [*_MOVES, Happening.ASSIGN, Happening.COMMENT]


@dataclass(frozen=True)
class Step:
    """An action on alerts. Assigning to no `assignee` takes the alert off whoever had it."""

    action: str
    author: str
    text: str = ""
    assignee: Membership | None = None


def assignees(company_ids: Collection[int] = ()) -> list[Membership]:
    """List the members who can work on alerts: given companies, on those of at least one."""
    members = Membership.objects.exclude(role=Role.VIEWER).filter(user__is_active=True)
    return [
        member
        for member in members.select_related("user").order_by("user__email")
        if not (company_ids and member.reach) or set(company_ids) & set(ids_in(member.reach))
    ]


@transaction.atomic
def work_on(alert_ids: Sequence[int], step: Step) -> list[Alert]:
    """Apply a step, and return the alerts that it changed. A comment reaches the others too."""
    if step.action == Happening.COMMENT and not step.text:
        raise ValidationError(_("Write the comment first."))
    active_organisation().lock()
    alerts = list(Alert.objects.filter(pk__in=alert_ids))
    changed = [alert for alert in alerts if _applies(step, alert)]
    rows, now = Alert.objects.filter(pk__in=[alert.pk for alert in changed]), timezone.now()
    if step.action in _MOVES:
        rows.update(state=_MOVES[step.action][1])
    elif step.action == Happening.ASSIGN:
        rows.update(assignee=step.assignee)
    assignee = step.assignee if step.action == Happening.ASSIGN else None
    AlertEvent.objects.bulk_create(
        AlertEvent(
            alert=alert,
            action=step.action if alert in changed else Happening.COMMENT,
            author=step.author,
            detail=assignee.user.email if assignee and alert in changed else "",
            text=step.text,
            at=now,
        )
        for alert in (alerts if step.text else changed)
    )
    if changed and assignee and assignee.user.email != step.author:
        email_assignee(assignee, [alert.pk for alert in changed], step.author, step.text)
    return changed


def _applies(step: Step, alert: Alert) -> bool:
    if step.action == Happening.COMMENT:
        return True
    if alert.withdrawn_at:
        return False
    if step.action in _MOVES:
        return alert.state in _MOVES[step.action][0]
    if step.assignee is None:
        return alert.assignee_id is not None
    return step.assignee.pk != alert.assignee_id and reaches(step.assignee.reach, alert.company_id)
