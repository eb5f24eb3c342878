"""The forms that say who is compared with whom."""

from dataclasses import replace
from typing import Any

from django import forms
from django.utils.translation import gettext as _

from companies.common.db.bulk import batches
from companies.filings.models import Company
from companies.statements.identifiers import clean_identifier
from companies.statements.notices import excerpt
from diagnostics.methods.methodology import Methodology
from diagnostics.methods.peers.groups import MAX_GROUP_NAME, Grouping, PickedGroup
from diagnostics.sections.rules_form import SectionForm
from diagnostics.tuning.description import GROUPINGS


class CompaniesField(forms.CharField):
    """A field of identifiers, one to a line. Those that were listed already need not exist."""

    def __init__(self, label: str, listed: tuple[str, ...], **options: Any) -> None:
        widget = forms.Textarea({"rows": 4, "class": "code", "spellcheck": "false"})
        super().__init__(
            label=label, initial="\n".join(listed), required=False, widget=widget, **options
        )
        self.listed = listed

    def clean(self, value: Any) -> tuple[str, ...]:
        lines = super().clean(value).splitlines()
        identifiers = list(dict.fromkeys(filter(None, map(clean_identifier, lines))))
        unknown = set(identifiers) - set(self.listed)
        for batch in batches(identifiers):
            unknown -= set(
                Company.objects.filter(identifier__in=batch, is_listed=True).values_list(
                    "identifier", flat=True
                )
            )
        if unknown:
            names = excerpt(", ".join(sorted(unknown)), 200)
            raise forms.ValidationError(
                _("No company has the identifier %(names)s.") % {"names": names}
            )
        return tuple(identifiers)


class GroupingForm(SectionForm):
    section, layout = "grouping", "tuning/grouping.html"

    def add_fields(self) -> None:
        grouping = self.methodology.grouping
        self.fields["digits"] = forms.TypedChoiceField(
            label=_("Group by"),
            choices=list(GROUPINGS.items()),
            coerce=int,
            initial=grouping.digits,
        )
        self.fields["excluded"] = CompaniesField(
            _("Excluded from fits"),
            self.methodology.excluded,
            help_text=_(
                "They are still rated, but set no cap, norm or coefficient. One INN to a line."
            ),
        )
        groups = [*grouping.picked, PickedGroup("", ())]
        self.count = len(groups)
        for n, group in enumerate(groups):
            self.fields[f"name_{n}"] = forms.CharField(
                label=_("Name of the group"),
                initial=group.name,
                max_length=MAX_GROUP_NAME,
                required=False,
            )
            self.fields[f"companies_{n}"] = CompaniesField(
                _("Companies, one INN to a line"), group.companies
            )

    def rows(self) -> list[tuple[forms.BoundField, forms.BoundField]]:
        return [(self[f"name_{n}"], self[f"companies_{n}"]) for n in range(self.count)]

    def changed(self) -> Methodology:
        data = self.cleaned_data
        groups = (PickedGroup(data[name.name], data[members.name]) for name, members in self.rows())
        grouping = Grouping(data["digits"], tuple(group for group in groups if group.companies))
        return replace(self.methodology, grouping=grouping, excluded=data["excluded"])


class PlacementForm(SectionForm):
    """Sets one company's group, and whether it takes part in fits."""

    def __init__(self, methodology: Methodology, company: Company, data: Any = None) -> None:
        self.identifier = company.identifier
        super().__init__(methodology, data)

    def add_fields(self) -> None:
        picked = self.methodology.grouping.picked
        self.fields["group"] = forms.CharField(
            label=_("Hand-picked group"),
            help_text=_("An existing group's name or a new one. Leave it empty to go by industry."),
            initial=next((g.name for g in picked if self.identifier in g.companies), ""),
            max_length=MAX_GROUP_NAME,
            required=False,
            widget=forms.TextInput({"list": "picked-groups"}),
        )
        self.fields["excluded"] = forms.BooleanField(
            label=_("Rate it, but keep it out of its group's caps, norms and fits"),
            initial=self.identifier in self.methodology.excluded,
            required=False,
        )

    def _listed(self, companies: tuple[str, ...], belongs: bool) -> tuple[str, ...]:
        if belongs:
            return tuple(dict.fromkeys((*companies, self.identifier)))
        return tuple(company for company in companies if company != self.identifier)

    def changed(self) -> Methodology:
        name, grouping = self.cleaned_data["group"], self.methodology.grouping
        groups = {group.name.lower(): group for group in grouping.picked}
        if name:
            groups.setdefault(name.lower(), PickedGroup(name, ()))
        moved = (
            PickedGroup(group.name, self._listed(group.companies, key == name.lower()))
            for key, group in groups.items()
        )
        return replace(
            self.methodology,
            grouping=replace(grouping, picked=tuple(group for group in moved if group.companies)),
            excluded=self._listed(self.methodology.excluded, self.cleaned_data["excluded"]),
        )
