from django import forms
from django.conf import settings

from companies.common.ui.forms import PeriodField
from diagnostics.labels import STATUSES

LONGEST_FILTER = 200


class OrderForm(forms.Form):
    language = forms.ChoiceField(choices=settings.LANGUAGES)
    period = PeriodField(required=False)


class PackForm(OrderForm):
    q = forms.CharField(required=False, max_length=LONGEST_FILTER)
    parent = forms.CharField(required=False, max_length=LONGEST_FILTER)
    division = forms.CharField(required=False, max_length=LONGEST_FILTER)
    tag = forms.CharField(required=False, max_length=LONGEST_FILTER)
    status = forms.ChoiceField(required=False, choices=STATUSES)
