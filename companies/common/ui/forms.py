import re
from collections.abc import Iterable
from typing import Any

from django import forms
from django.forms.renderers import TemplatesSetting
from django.utils.formats import get_format
from django.utils.translation import gettext_lazy as _

from companies.statements.periods import parse_period, period_code

LARGEST_TYPED = 5e17


class Renderer(TemplatesSetting):
    form_template_name = "ui/form.html"
    field_template_name = "ui/field.html"


class PeriodField(forms.CharField):
    """A form field that accepts any spelling of a period, and cleans it to the period's code."""

    def clean(self, value: Any) -> str:
        text = super().clean(value)
        if not text:
            return ""
        period = parse_period(text)
        if period is None:
            raise forms.ValidationError(_("Enter a year or a quarter, such as 2024 or 2024Q3."))
        return period_code(period)


def whole_numbers(texts: Iterable[Any]) -> list[int]:
    """Return the ids among a request's values, in order and without repeats."""
    words = (str(text) for text in texts)
    return list({int(word): None for word in words if word.isdecimal() and len(word) < 18})


class NumberInput(forms.TextInput):
    """An input for numbers as pages print them: with a true minus, grouped digits and `sign`."""

    def __init__(self, label: Any, sign: str) -> None:
        super().__init__({"inputmode": "decimal", "aria-label": label})
        self.sign = sign

    def value_from_datadict(self, data: Any, files: Any, name: str) -> Any:
        if not isinstance(typed := data.get(name), str):
            return typed
        text = typed.replace("−", "-").strip().removesuffix(self.sign).strip()
        mark = r"[\s,]" if get_format("DECIMAL_SEPARATOR") == "." else r"\s"
        if re.fullmatch(rf"[-+]?[1-9]\d{{0,2}}({mark}\d{{3}})+([.,]\d+)?", text):
            return re.sub(rf"{mark}(?=\d{{3}}\b)", "", text)
        return text


def number_field(
    label: Any = "", whole: bool = False, sign: str = "", **options: Any
) -> forms.Field:
    """Return a number field that accepts the decimal mark of the user's language."""
    options = {"min_value": -LARGEST_TYPED, "max_value": LARGEST_TYPED} | options
    widget = NumberInput(label, sign)
    kind = forms.IntegerField if whole else forms.FloatField
    return kind(label=label, localize=True, widget=widget, **options)
