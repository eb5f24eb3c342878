from typing import Any

from django import forms
from django.utils.text import format_lazy
from django.utils.translation import gettext_lazy as _

from companies.filings.editing import checked_edition, claim_identifier, usual_edition
from companies.filings.forms import role_field
from companies.filings.models import Cadence, Company, Edition, Tag
from companies.filings.models.companies import MAX_LABEL
from companies.filings.picking import picked
from companies.filings.signals import expectations_changed
from companies.filings.structure import add_tags, find_parent, set_tags, tidy_tags
from companies.statements import industries
from companies.statements.regions import clean_region

CHANGES = [
    ("division", _("Set the division")),
    ("region", _("Set the region")),
    ("parent", _("Set the parent, by its INN")),
    ("tag", _("Add tags")),
    ("untag", _("Remove tags")),
    *(
        (f"files-{key}", format_lazy("{}: {}", _("Must file"), title))
        for key, title in Cadence.choices
    ),
]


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
        self.initial["assigned_edition"] = usual_edition(self.instance)
        if self.instance.pk:
            self.initial["tags"] = ", ".join(map(str, self.instance.tags.all()))
            self.initial["parent"] = self.instance.parent.identifier if self.instance.parent else ""

    def clean_identifier(self) -> str:
        return claim_identifier(self.instance, self.cleaned_data["identifier"])

    def clean_assigned_industry(self) -> str:
        return industries.clean_industry(self.cleaned_data["assigned_industry"])

    def clean_assigned_region(self) -> str:
        return clean_region(self.cleaned_data["assigned_region"])

    def clean(self) -> dict[str, Any]:
        cleaned = self.cleaned_data
        industry, edition = cleaned.get("assigned_industry", ""), cleaned.get("assigned_edition")
        if edition:
            cleaned["assigned_edition"] = checked_edition(self.instance, industry, edition)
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
    """A form that makes one change to many companies. An empty value clears what was set."""

    change = forms.ChoiceField(
        choices=CHANGES,
        widget=forms.Select({"aria-label": _("What to change")}),
    )
    value = forms.CharField(
        required=False, max_length=MAX_LABEL, widget=forms.TextInput({"aria-label": _("Value")})
    )

    def apply(self, chosen: list[str]) -> list[int]:
        """Apply the change, and return the companies' ids.

        Raise `ValidationError` for a bad value.
        """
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
        expectations_changed.send(Company, company_ids=ids)
        return ids
