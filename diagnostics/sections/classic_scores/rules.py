"""Shows and edits the rules of the classic scores."""

from dataclasses import replace

from django import forms
from django.utils.translation import gettext as _

from companies.common.ui.forms import number_field
from diagnostics.methods.classic_scores.scores import SCORES, Zones
from diagnostics.methods.methodology import Methodology
from diagnostics.sections.rules_form import (
    Rows,
    SectionForm,
)
from diagnostics.wording import describe_zones


class ZonesForm(SectionForm):
    section, layout = "zones", "sections/classic_scores/form.html"

    def add_fields(self) -> None:
        for key, zones in self.methodology.zones.items():
            self.fields[f"bad_{key}"] = number_field(_("Risk under"), initial=zones.bad_below)
            self.fields[f"grey_{key}"] = number_field(
                _("Grey up to"), initial=zones.grey_up_to, required=False
            )

    def rows(self) -> list[tuple[str, forms.BoundField, forms.BoundField]]:
        return [(_(s.title), self[f"bad_{key}"], self[f"grey_{key}"]) for key, s in SCORES.items()]

    def changed(self) -> Methodology:
        data = self.cleaned_data
        zones = {key: Zones(data[f"bad_{key}"], data[f"grey_{key}"]) for key in SCORES}
        return replace(self.methodology, zones=zones)


def describe_rules(methodology: Methodology) -> Rows:
    return [(_(s.title), describe_zones(methodology.zones[key])) for key, s in SCORES.items()]
