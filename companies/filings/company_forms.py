from typing import Any

from django import forms
from django.utils.text import format_lazy
from django.utils.translation import gettext_lazy as _

from companies.filings.forms import role_field
from companies.filings.loading import current_filings
from companies.filings.models import Cadence, Company, Edition, Tag
from companies.filings.models.companies import MAX_LABEL
from companies.filings.picking import picked
from companies.filings.structure import add_tags, find_parent, set_tags, tidy_tags
from companies.statements import industries
from companies.statements.identifiers import clean_identifier
from companies.statements.regions import clean_region


class CompanyForm(forms.ModelForm):
    monitored = role_field(_("Kind"))
    assigned_edition = forms.TypedChoiceField(
        label=_("Industry codes"), choices=Edition.choices, coerce=int
    )
    parent = forms.CharField(
        label=_("Parent company"), required=False, help_text=_("Its INN or other identifier.")
    )
    tags = forms.CharField(
        label=_("Tags"), required=False, max_length=2000, help_text=_("With commas between them.")
    )
    field_order = [
        *("name", "identifier", "monitored", "assigned_industry", "assigned_edition"),
        *("assigned_region", "parent", "division", "tags"),
    ]

    class Meta:
        model = Company
        fields = [
            *("name", "identifier", "monitored", "assigned_industry", "assigned_edition"),
            *("assigned_region", "division", "cadence"),
        ]
        widgets = {"division": forms.TextInput({"list": "divisions"})}
        help_texts = {
            "identifier": _("Imported files must use the same one."),
            "assigned_industry": _("Such as 24.10. Leave it empty to follow the filings."),
            "assigned_region": _(
                "A region's code or name, or a district. Leave it empty to follow the INN."
            ),
        }

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        filings = current_filings().filter(company=self.instance.pk or 0).order_by("-period__code")
        self.filed_editions = list(filings.values_list("edition", flat=True))
        filed = next(filter(None, self.filed_editions), Edition.SECOND)
        self.initial["assigned_edition"] = self.instance.assigned_edition or filed
        if self.instance.pk:
            self.initial["tags"] = ", ".join(map(str, self.instance.tags.all()))
            self.initial["parent"] = self.instance.parent.identifier if self.instance.parent else ""

    def clean_identifier(self) -> str:
        identifier = clean_identifier(self.cleaned_data["identifier"])
        if not identifier:
            raise forms.ValidationError(_("An identifier needs a letter or a digit."))
        other = Company.objects.filter(identifier=identifier).exclude(pk=self.instance.pk).first()
        if other and (other.is_listed or self.instance.pk):
            raise forms.ValidationError(_("Another company already has this identifier."))
        if other:
            # An undone import left it behind, unlisted.
            self.instance.pk, self.instance._state.adding = other.pk, False
        return identifier

    def clean_assigned_industry(self) -> str:
        return industries.clean_industry(self.cleaned_data["assigned_industry"])

    def clean_assigned_region(self) -> str:
        return clean_region(self.cleaned_data["assigned_region"])

    def clean(self) -> dict[str, Any]:
        cleaned = self.cleaned_data
        industry, edition = cleaned.get("assigned_industry", ""), cleaned.get("assigned_edition")
        if not industries.is_code(industry):
            cleaned["assigned_edition"] = industries.NO_EDITION
        elif edition and (edition, industries.division_of(industry)) not in industries.DIVISIONS:
            self.add_error("assigned_industry", _("This edition has no such division."))
        elif self.filed_editions and not {edition, industries.NO_EDITION} & set(
            self.filed_editions
        ):
            self.add_error(
                "assigned_edition", _("The company's filings all use the other edition.")
            )
        self.instance.is_typed = self.instance.is_listed = True
        if "name" in self.changed_data:
            self.instance.name_is_typed = bool(cleaned.get("name"))
        return cleaned

    def clean_parent(self) -> Company | None:
        return find_parent(self.cleaned_data["parent"], [self.instance.pk or 0])

    def clean_tags(self) -> list[str]:
        return tidy_tags(self.cleaned_data["tags"].split(","))

    def save(self, commit: bool = True) -> Company:
        self.instance.parent = self.cleaned_data["parent"]
        company: Company = super().save()
        set_tags(company, self.cleaned_data["tags"])
        return company


class ArrangeForm(forms.Form):
    """One change to many companies at once. An empty value clears what was set."""

    change = forms.ChoiceField(
        choices=[
            ("division", _("Set the division")),
            ("region", _("Set the region")),
            ("parent", _("Set the parent, by its INN")),
            ("tag", _("Add tags")),
            ("untag", _("Remove tags")),
            *(
                (f"files-{key}", format_lazy("{}: {}", _("Must file"), title))
                for key, title in Cadence.choices
            ),
        ],
        widget=forms.Select({"aria-label": _("What to change")}),
    )
    value = forms.CharField(
        required=False, max_length=MAX_LABEL, widget=forms.TextInput({"aria-label": _("Value")})
    )

    def apply(self, chosen: list[str]) -> list[int]:
        """Gives the companies that were changed. Raises `ValidationError` for a bad value."""
        companies, value = picked(chosen), self.cleaned_data["value"]
        ids = list(companies.values_list("pk", flat=True))
        match self.cleaned_data["change"].partition("-"):
            case "division", _dash, _rest:
                companies.update(division=value)
            case "region", _dash, _rest:
                companies.update(assigned_region=clean_region(value))
            case "parent", _dash, _rest:
                companies.update(parent=find_parent(value, ids))
            case "tag", _dash, _rest:
                add_tags(ids, value.split(","))
            case "untag", _dash, _rest:
                Tag.objects.filter(company__in=ids, name__in=tidy_tags(value.split(","))).delete()
            case _files, _dash, cadence:
                companies.update(cadence=cadence)
        return ids
