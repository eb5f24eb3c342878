from typing import Any

from django import forms
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from companies.common.ui import formats
from companies.common.ui.forms import number_field
from companies.filings.picking import ReachField
from companies.organisations.models import Membership
from companies.organisations.reach import ids_in
from companies.organisations.scope import active_reach
from diagnostics.alerts.actions import ACTIONS, LONGEST_COMMENT, Step, assignees
from diagnostics.alerts.models import MOST_PERIODS, AlertRule, Comparison
from diagnostics.alerts.rules import watchable, watchable_families
from diagnostics.methods.contract import Measure
from diagnostics.methods.indicators.built_in import Scale


def find_assignee(email: str | None) -> Membership | None:
    known = {member.user.email.lower(): member for member in assignees(ids_in(active_reach()))}
    if email and email.lower() not in known:
        raise forms.ValidationError(_("No owner or analyst has this address."))
    return known.get((email or "").lower())


class StepForm(forms.Form):
    action = forms.ChoiceField(choices=[(action, action) for action in ACTIONS])
    assignee = forms.CharField(required=False)
    text = forms.CharField(required=False, max_length=LONGEST_COMMENT)

    def clean_assignee(self) -> Membership | None:
        return find_assignee(self.cleaned_data["assignee"])

    def step(self, author: str) -> Step:
        if not self.is_valid():
            raise forms.ValidationError(list(self.errors.as_data().values()))
        return Step(author=author, **self.cleaned_data)


def _typed_per_unit(key: str) -> int:
    """Return 100 for a percentage, else 1: shares are typed as the pages show them."""
    measure = watchable().get(key)
    return 100 if measure and measure.scale is Scale.PERCENT else 1


def _title(measure: Measure) -> str:
    return gettext(measure.title) + (", %" if measure.scale is Scale.PERCENT else "")


class RuleForm(forms.Form):
    indicator = forms.ChoiceField(label=_("Indicator"), initial="current_ratio")
    comparison = forms.ChoiceField(label=_("Raise an alert when it is"), choices=Comparison.choices)
    threshold = number_field(_("Threshold"))
    periods = number_field(
        _("For this many filings in a row"), True, min_value=1, max_value=MOST_PERIODS, initial=1
    )
    reach = ReachField(label=_("Companies"))
    name = forms.CharField(
        label=_("Name"),
        required=False,
        max_length=100,
        help_text=_("Optional, such as “Bank covenant”."),
    )

    def __init__(self, data: Any, rule: AlertRule | None) -> None:
        initial = {name: getattr(rule, name) for name in self.base_fields} if rule else {}
        if rule:
            initial["threshold"] = formats.exact(
                rule.threshold * _typed_per_unit(rule.indicator), 10
            )
        super().__init__(data, initial=initial)
        self.fields["indicator"].choices = [  # type: ignore[attr-defined]
            (gettext(title), [(measure.key, _title(measure)) for measure in measures])
            for title, measures in watchable_families()
        ]

    def rule_fields(self) -> dict[str, Any]:
        typed = self.cleaned_data
        threshold = float(f"{typed['threshold'] / _typed_per_unit(typed['indicator']):.15g}")
        return typed | {"threshold": threshold}
