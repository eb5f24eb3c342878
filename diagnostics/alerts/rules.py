"""Saves and removes an organisation's own rules. A change takes effect on the whole history."""

from typing import Any

from django.core.exceptions import ValidationError
from django.db import transaction
from django.utils import timezone
from django.utils.translation import gettext as _

from companies.common.api.errors import ConflictError
from companies.organisations.scope import active_organisation
from diagnostics.alerts.models import AlertRule
from diagnostics.methodology.current import page_methodology
from diagnostics.methods.classic_scores.scores import SCORES
from diagnostics.methods.contract import Measure
from diagnostics.methods.measures import measure_families
from diagnostics.ratings.computing.scheduling import rate_everything

MOST_RULES = 50
_CONDITION = ("indicator", "comparison", "threshold", "periods")


def watchable_families() -> list[tuple[str, list[Measure]]]:
    """List the measures that a rule can watch, by family.

    They follow from a company's own filings, so that no peer's upload moves its alerts.
    """
    own = {*page_methodology().catalogue, *SCORES, "risk_score"}
    families = measure_families(page_methodology())
    kept = ((title, [m for m in measures if m.key in own]) for title, measures in families)
    return [(title, measures) for title, measures in kept if measures]


def watchable() -> dict[str, Measure]:
    return {m.key: m for _title, measures in watchable_families() for m in measures}


@transaction.atomic
def save_rule(old: AlertRule | None, by: str, **fields: Any) -> AlertRule:
    active_organisation().lock()
    if old and not AlertRule.in_force().filter(pk=old.pk).exists():
        raise ConflictError(_("Someone else has just changed this rule."))
    others = AlertRule.in_force().exclude(pk=old.pk if old else 0)
    if others.count() >= MOST_RULES:
        raise ValidationError(_("An organisation can have at most %s rules.") % MOST_RULES)
    rule = AlertRule(created_by=by, **fields)
    if others.filter(**{name: getattr(rule, name) for name in (*_CONDITION, "reach")}).exists():
        raise ValidationError(_("There is such a rule already."))
    if old and all(getattr(old, name) == getattr(rule, name) for name in _CONDITION):
        rule.pk, rule.created_by, rule.created_at = old.pk, old.created_by, old.created_at
        rule.save(force_update=True, update_fields=["name", "reach"])
        if rule.reach == old.reach:
            return rule
    else:
        AlertRule.objects.filter(pk=old.pk if old else 0).update(removed_at=timezone.now())
        rule.save()
    rate_everything(regroup=False)
    return rule


@transaction.atomic
def remove_rule(rule: AlertRule) -> None:
    active_organisation().lock()
    AlertRule.in_force().filter(pk=rule.pk).update(removed_at=timezone.now())
    rate_everything(regroup=False)
