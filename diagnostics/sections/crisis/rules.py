"""Shows and edits the rules of the crisis test."""

from typing import Any

from django import forms
from django.utils.translation import gettext as _

from companies.common.ui.forms import number_field
from diagnostics.methods.crisis.checks import Check
from diagnostics.methods.methodology import Methodology
from diagnostics.sections.rules_form import Rows, SectionForm, indicator_choices
from diagnostics.wording import format_limit, title_in

_SPARE_ROWS = 2


class CrisisForm(SectionForm):
    section, layout = "crisis", "sections/crisis/form.html"

    def add_fields(self) -> None:
        checks = [*self.methodology.crisis.checks, *[Check("", 0)] * _SPARE_ROWS]
        self.count = len(checks)
        for n, check in enumerate(checks):
            self.fields[f"indicator_{n}"] = forms.ChoiceField(
                choices=[("", _("No check")), *indicator_choices(self.methodology)],
                initial=check.indicator,
                required=False,
                widget=forms.Select({"aria-label": _("Indicator")}),
            )
            self.fields[f"comparison_{n}"] = forms.ChoiceField(
                choices=[(sign, sign) for sign in ">≥<≤"],
                initial=check.comparison,
                widget=forms.Select({"aria-label": _("Passes when")}),
            )
            initial = check.threshold if check.indicator else None
            self.fields[f"threshold_{n}"] = number_field(
                _("Threshold"), initial=initial, required=False
            )

    def rows(self) -> list[list[forms.BoundField]]:
        parts = ("indicator", "comparison", "threshold")
        return [[self[f"{part}_{n}"] for part in parts] for n in range(self.count)]

    def clean(self) -> dict[str, Any]:
        for indicator, _comparison, threshold in self.rows():
            if indicator.data and not threshold.data:
                self.add_error(threshold.name, _("Enter a threshold."))
        return self.cleaned_data

    def section_changes(self) -> dict[str, Any]:
        rows = ([self.cleaned_data[field.name] for field in row] for row in self.rows())
        checks = (Check(key, limit, sign in "≥≤", sign in "<≤") for key, sign, limit in rows if key)
        return {"checks": tuple(checks)}


def describe_rules(methodology: Methodology) -> Rows:
    catalogue = methodology.catalogue
    return [
        (
            title_in(catalogue, c.indicator),
            f"{c.comparison} {format_limit(catalogue[c.indicator], c.threshold)}",
        )
        for c in methodology.crisis.checks
    ]
