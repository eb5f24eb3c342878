from django import forms
from django.utils.translation import gettext_lazy as _

from diagnostics.programmes.models import MAX_REASON


class OverrideForm(forms.Form):
    selected = forms.TypedChoiceField(
        label=_("Decision"),
        choices=[("yes", _("Select the company")), ("no", _("Refuse the company"))],
        coerce=lambda choice: choice == "yes",
        widget=forms.RadioSelect,
    )
    reason = forms.CharField(
        label=_("Reason for the override"),
        max_length=MAX_REASON,
        widget=forms.Textarea({"rows": 3}),
        help_text=_("It shows in the result and the protocol, and to the company."),
    )
