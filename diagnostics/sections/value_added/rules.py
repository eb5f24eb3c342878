"""Shows and edits the rules of the value-added rating."""

from typing import Any

from django import forms
from django.utils.translation import gettext as _

from diagnostics.methods.methodology import Methodology
from diagnostics.methods.settings.benchmarks import NORM_PRESETS, PRESETS
from diagnostics.sections.rules_form import (
    Rows,
    SectionForm,
    keeping_order,
)
from diagnostics.wording import title_in


class ValueAddedForm(SectionForm):
    section, layout = "value_added", "sections/value_added/form.html"

    def add_fields(self) -> None:
        rules, catalogue = self.methodology.value_added, self.methodology.catalogue
        self.fields["terms"] = forms.MultipleChoiceField(
            label=_("Indicators"),
            choices=[
                (k, _(each.title)) for k, each in catalogue.items() if not each.lower_is_better
            ],
            initial=rules.terms,
            widget=forms.CheckboxSelectMultiple,
        )
        self.fields["preset"] = forms.ChoiceField(
            label=_("Norms"),
            choices=[("", _("From peers")), *((key, _(PRESETS[key].name)) for key in NORM_PRESETS)],
            initial=rules.preset,
            required=False,
        )

    def section_changes(self) -> dict[str, Any]:
        terms = keeping_order(self.cleaned_data["terms"], self.methodology.value_added.terms)
        return {"terms": terms, "preset": self.cleaned_data["preset"]}


def describe_rules(methodology: Methodology) -> Rows:
    rules = methodology.value_added
    return [
        (_("Indicators"), ", ".join(title_in(methodology.catalogue, key) for key in rules.terms)),
        (_("Norms"), _(PRESETS[rules.preset].name) if rules.preset else _("From peers")),
    ]
