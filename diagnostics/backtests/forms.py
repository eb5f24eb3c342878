"""The form that starts a back-test, and the checks that the page and the API share."""

import pandas as pd
from django import forms
from django.core.files import File
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from companies.filings.importing.side_tables import read_side_table
from companies.readers.lists.outcomes import read_outcomes
from diagnostics.methods.backtest.cases import (
    DEFAULT_HORIZON,
    HORIZONS_IN_MONTHS,
    MONTHS_IN_QUARTER,
)

DEFAULT_MONTHS = DEFAULT_HORIZON * MONTHS_IN_QUARTER


def check_horizon(months: int) -> None:
    if months not in HORIZONS_IN_MONTHS:
        raise forms.ValidationError(gettext("Enter whole quarters in months, from 3 to 120."))


def read_upload(file: File | None) -> tuple[str, pd.DataFrame] | None:
    too_large = gettext("A table of outcomes may have %(limit)s MB. Keep only its three columns.")
    return None if file is None else read_side_table(file, read_outcomes, too_large)


class BacktestForm(forms.Form):
    outcomes = forms.FileField(
        label=_("Outcomes, if you have them"),
        required=False,
        allow_empty_file=True,
        help_text=_(
            "A table of company, period and distressed (1 or 0), where the period is when the "
            "outcome was seen. Without one, distress is negative equity in a later filing."
        ),
    )
    horizon_months = forms.IntegerField(
        label=_("Horizon, months"),
        initial=DEFAULT_MONTHS,
        validators=[check_horizon],
        help_text=_("How long after a filing an outcome still counts."),
    )
    with_peers = forms.BooleanField(label=_("Test on peers too"), required=False)

    def clean_outcomes(self) -> tuple[str, pd.DataFrame] | None:
        return read_upload(self.cleaned_data["outcomes"])
