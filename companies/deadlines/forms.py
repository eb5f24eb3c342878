from django import forms
from django.utils.translation import gettext_lazy as _

from companies.common.ui.forms import PeriodField
from companies.deadlines.models import Schedule, running_period
from companies.statements.periods import period_from_code

MOST_QUARTERS_BACK = 40


def check_first_period(code: str) -> str:
    if code and period_from_code(code) < running_period() - MOST_QUARTERS_BACK:
        raise forms.ValidationError(_("A schedule can start at most ten years back."))
    return code


class ScheduleForm(forms.ModelForm):
    first_period = PeriodField(
        label=_("From the period"),
        required=False,
        help_text=_("Such as 2024Q3. Leave it empty to set each date by hand."),
    )

    class Meta:
        model = Schedule
        fields = ["first_period", "interim_days", "annual_days", "remind_days"]

    def clean_first_period(self) -> str:
        return check_first_period(self.cleaned_data["first_period"])
