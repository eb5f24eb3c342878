from typing import Any

from django import forms
from django.core.files import File
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from companies.filings.models import Company, Edition
from companies.readers.limits import check_file_size
from companies.readers.options import ENCODINGS, DecimalMark
from companies.statements import industries
from companies.statements.identifiers import clean_identifier
from companies.statements.notices import UnreadableFileError
from companies.statements.units import Unit
from config.ui.forms import PeriodField

UNITS = [
    (Unit.ONE.value, _("Roubles")),
    (Unit.THOUSAND.value, _("Thousands of roubles")),
    (Unit.MILLION.value, _("Millions of roubles")),
]
DECIMAL_MARKS = [
    (DecimalMark.COMMA.value, _("Comma: 1 234,5")),
    (DecimalMark.POINT.value, _("Point: 1,234.5")),
]
_FROM_THE_FILE = [("", _("As the file has it"))]


def validate_size(file: File) -> None:
    try:
        check_file_size(file.size or 0)
    except UnreadableFileError as error:
        raise forms.ValidationError(error.notice.message(gettext)) from error


def _role_field(label: Any) -> forms.Field:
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


class ReadOptionsForm(forms.Form):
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

    def option_fields(self) -> list[forms.BoundField]:
        return [self[name] for name in ReadOptionsForm.base_fields]


class UploadForm(ReadOptionsForm):
    file = forms.FileField(
        label=_("Statements file"), allow_empty_file=True, validators=[validate_size]
    )
    monitored = _role_field(_("Companies in the file"))


class CompanyForm(forms.ModelForm):
    monitored = _role_field(_("Kind"))
    assigned_edition = forms.TypedChoiceField(
        label=_("Industry codes"), choices=Edition.choices, coerce=int
    )

    class Meta:
        model = Company
        fields = ["name", "identifier", "monitored", "assigned_industry", "assigned_edition"]
        help_texts = {
            "identifier": _("Imported files must use the same one."),
            "assigned_industry": _("Such as 24.10. Leave it empty to follow the filings."),
        }

    def clean_identifier(self) -> str:
        identifier = clean_identifier(self.cleaned_data["identifier"])
        if Company.objects.filter(identifier=identifier).exclude(pk=self.instance.pk).exists():
            raise forms.ValidationError(_("Another company already has this identifier."))
        return identifier

    def clean_assigned_industry(self) -> str:
        return industries.clean_industry(self.cleaned_data["assigned_industry"])

    def clean(self) -> dict[str, Any]:
        cleaned = self.cleaned_data
        industry, edition = cleaned.get("assigned_industry", ""), cleaned.get("assigned_edition")
        if not industries.is_code(industry):
            cleaned["assigned_edition"] = industries.NO_EDITION
        elif edition and (edition, industries.division_of(industry)) not in industries.DIVISIONS:
            self.add_error("assigned_industry", _("This edition has no such division."))
        if "name" in self.changed_data:
            self.instance.name_is_typed = bool(cleaned.get("name"))
        return cleaned
