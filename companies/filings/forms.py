from typing import Any

from django import forms
from django.core.files import File
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from companies.common.ui.forms import PeriodField
from companies.filings.models import Edition
from companies.readers.limits import check_file_size
from companies.readers.options import ENCODINGS, DecimalMark, Flows
from companies.statements.identifiers import MAX_IDENTIFIER_LENGTH
from companies.statements.notices import UnreadableFileError
from companies.statements.units import Unit

UNITS = [
    (Unit.ONE.value, _("Roubles")),
    (Unit.THOUSAND.value, _("Thousands of roubles")),
    (Unit.MILLION.value, _("Millions of roubles")),
]
DECIMAL_MARKS = [
    (DecimalMark.COMMA.value, _("Comma: 1 234,5")),
    (DecimalMark.POINT.value, _("Point: 1,234.5")),
]
FLOWS = [
    (Flows.YEAR_TO_DATE.value, _("Year to date, as on the statutory forms")),
    (Flows.QUARTER.value, _("For each quarter alone")),
]
_FROM_THE_FILE = [("", _("As the file has it"))]


def validate_size(file: File) -> None:
    try:
        check_file_size(file.size or 0)
    except UnreadableFileError as error:
        raise forms.ValidationError(error.notice.message(gettext)) from error


def role_field(label: Any) -> forms.Field:
    return forms.TypedChoiceField(
        label=label,
        choices=[
            (True, _("Monitored: on the portfolio, and raising alerts")),
            (False, _("Peer: counted in rankings only")),
        ],
        coerce=lambda choice: choice == "True",
        initial=True,
        widget=forms.RadioSelect,
    )


class ManyFilesInput(forms.FileInput):
    allow_multiple_selected = True


class ManyFilesField(forms.FileField):
    widget = ManyFilesInput

    def clean(self, data: Any, initial: Any = None) -> list[File]:
        clean_one = super().clean
        return [clean_one(file, initial) for file in data or [None]]


class UploadForm(forms.Form):
    file = ManyFilesField(
        label=_("Statements files"), allow_empty_file=True, validators=[validate_size]
    )


class PreviewForm(forms.Form):
    monitored = role_field(_("Companies in the file"))
    flows = forms.ChoiceField(
        label=_("Flows"),
        choices=[("", FLOWS[0][1]), FLOWS[1]],
        required=False,
        initial="",
        widget=forms.RadioSelect,
    )
    period = PeriodField(
        label=_("Period"), required=False, help_text=_("Such as 2024 or 2024Q3. Sets every row.")
    )
    unit = forms.ChoiceField(label=_("Unit"), choices=_FROM_THE_FILE + UNITS, required=False)
    decimal = forms.ChoiceField(
        label=_("Decimal mark"), choices=_FROM_THE_FILE + DECIMAL_MARKS, required=False
    )
    edition = forms.ChoiceField(
        label=_("Industry codes"),
        choices=[("", _("By the filing's year")), *Edition.choices],
        required=False,
    )
    encoding = forms.ChoiceField(
        label=_("Text encoding"),
        choices=_FROM_THE_FILE + [(name, name) for name in ENCODINGS],
        required=False,
    )
    company = forms.CharField(
        label=_("INN"),
        max_length=MAX_IDENTIFIER_LENGTH,
        required=False,
        help_text=_("For a form that names no company."),
    )

    def overrides(self) -> list[forms.BoundField]:
        return [field for field in self if field.name not in ("monitored", "flows")]

    def is_overriding(self) -> bool:
        return any(field.value() for field in self.overrides())

    def options(self) -> dict[str, Any]:
        return {name: value for name, value in self.cleaned_data.items() if name != "monitored"}
