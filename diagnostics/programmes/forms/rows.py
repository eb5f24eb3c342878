"""The parts of a programme's form that repeat: rules, criteria and quotas."""

from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy

from companies.common.ui.forms import number_field
from diagnostics.methods.programmes.checking import MAX_CRITERIA, MAX_QUOTAS, MAX_RULES
from diagnostics.programmes.wording import DIRECTIONS, SIGNS

_SPARE_ROWS = 6


def _select(label: Any, choices: Any = ()) -> forms.ChoiceField:
    widget = forms.Select({"aria-label": label})
    return forms.ChoiceField(label=label, choices=choices, required=False, widget=widget)


class Row(forms.Form):
    """A formset row, which counts only if its `subject` is chosen, and then needs its `number`."""

    def __init__(self, *args: Any, subjects: list, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.fields["subject"].choices = subjects  # type: ignore[attr-defined]
        self.fields["number"].widget.attrs["placeholder"] = self.fields["number"].label

    def clean(self) -> dict[str, Any]:
        if self.cleaned_data.get("subject") and self.cleaned_data.get("number", 0) is None:
            self.add_error("number", _("Enter a number."))
        return self.cleaned_data


class RuleRow(Row):
    subject = _select(_("Indicator or item"))
    comparison = _select(_("Condition"), list(SIGNS.items()))
    number = number_field(pgettext_lazy("eligibility", "Threshold"), required=False)


class CriterionRow(Row):
    subject = _select(_("Criterion"))
    direction = _select(
        _("Direction"),
        [("", _("usual direction")), ("higher", DIRECTIONS[False]), ("lower", DIRECTIONS[True])],
    )
    number = number_field(_("Weight"), sign="%", required=False, min_value=0)


class QuotaRow(Row):
    subject = _select(_("Industry"))
    number = number_field(_("At most"), required=False, min_value=1)


def _rows(row: type[Row], most: int) -> Any:
    return forms.formset_factory(
        row, extra=_SPARE_ROWS, max_num=most, absolute_max=most, validate_max=True
    )


RuleRows = _rows(RuleRow, MAX_RULES)
CriterionRows = _rows(CriterionRow, MAX_CRITERIA)
QuotaRows = _rows(QuotaRow, MAX_QUOTAS)


def filled(rows: forms.BaseFormSet) -> list[dict[str, Any]]:
    return [row.cleaned_data for row in rows if row.cleaned_data.get("subject")]
