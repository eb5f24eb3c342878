from typing import Any

from django import forms
from django.forms.renderers import TemplatesSetting
from django.utils.translation import gettext_lazy as _

from companies.statements.periods import parse_period, period_code


class Renderer(TemplatesSetting):
    form_template_name = "ui/form.html"
    field_template_name = "ui/field.html"


class PeriodField(forms.CharField):
    """Takes any spelling of a period, and gives its code."""

    def clean(self, value: Any) -> str:
        text = super().clean(value)
        if not text:
            return ""
        period = parse_period(text)
        if period is None:
            raise forms.ValidationError(_("Enter a year or a quarter, such as 2024 or 2024Q3."))
        return period_code(period)
