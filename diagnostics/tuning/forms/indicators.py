from dataclasses import replace
from typing import Any

from django import forms
from django.utils.translation import gettext as _

from diagnostics.methods.indicators.built_in import Scale
from diagnostics.methods.indicators.catalogue import OwnIndicator, operands
from diagnostics.methods.indicators.formula_parser import parse_formula
from diagnostics.methods.methodology import Methodology
from diagnostics.methods.mistakes import MistakeError
from diagnostics.methods.settings.validation import MAX_TITLE, check_key
from diagnostics.sections.rules_form import SectionForm, pointing_at
from diagnostics.tuning.description import SCALES


class IndicatorForm(SectionForm):
    """Adds an indicator, or changes or removes `own`."""

    def __init__(
        self, methodology: Methodology, own: OwnIndicator | None, data: Any = None
    ) -> None:
        self.own = own
        super().__init__(methodology, data)
        self.initial = vars(own) if own else {}

    def add_fields(self) -> None:
        code = {"class": "code", "spellcheck": "false"}
        self.fields |= {
            "title": forms.CharField(label=_("Title"), max_length=MAX_TITLE),
            "key": forms.CharField(
                label=_("Key"),
                help_text=_(
                    "Its name in formulas, in exports and at the head of an imported column."
                ),
                disabled=self.own is not None,
                widget=forms.TextInput(code),
            ),
            "formula": forms.CharField(
                label=_("Formula"),
                help_text=_(
                    "Such as (cash + receivables) / avg(payables). Leave it empty to import the "
                    "values; a file imported earlier must then be read again."
                ),
                required=False,
                widget=forms.TextInput(code),
            ),
            "scale": forms.TypedChoiceField(
                label=_("Shown as"), choices=list(SCALES.items()), coerce=Scale
            ),
            "lower_is_better": forms.BooleanField(label=_("Lower is better"), required=False),
        }

    def clean_key(self) -> str:
        key: str = self.cleaned_data["key"].lower()
        try:
            check_key(key)
        except MistakeError as mistake:
            raise forms.ValidationError(mistake.message(_)) from mistake
        return key

    def clean_formula(self) -> str:
        text: str = self.cleaned_data["formula"]
        others = (each for each in self.methodology.own_indicators if each != self.own)
        try:
            if text:
                parse_formula(text, operands(others))
        except MistakeError as mistake:
            raise pointing_at(mistake, text) from mistake
        return text

    def changed(self) -> Methodology:
        new = () if "remove" in self.data else (OwnIndicator(**self.cleaned_data),)
        present = self.methodology.indicators
        at = present.index(self.own) if self.own else len(present)
        return replace(self.methodology, indicators=(*present[:at], *new, *present[at + 1 :]))
