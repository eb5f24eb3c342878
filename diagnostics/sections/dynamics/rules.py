"""Shows and edits the rules of reference dynamics."""

import re
from typing import Any

from django import forms
from django.utils.translation import gettext as _

from diagnostics.methods.dynamics.growth_order import NO_CHANGE, Chain, GrowthOrder
from diagnostics.methods.methodology import Methodology
from diagnostics.methods.mistakes import MistakeError
from diagnostics.sections.dynamics.order_graph import Graph, draw_order
from diagnostics.sections.rules_form import (
    Rows,
    SectionForm,
    pointing_at,
)
from diagnostics.wording import title_in


class DynamicsForm(SectionForm):
    section, layout = "dynamics", "sections/dynamics/form.html"
    aside = "sections/dynamics/order_in_force.html"

    def graph(self) -> Graph:
        order = GrowthOrder(self.methodology.dynamics.chains)
        return draw_order(order, catalogue=self.methodology.catalogue)

    def add_fields(self) -> None:
        self.fields["chains"] = forms.CharField(
            label=_("Growth order"),
            help_text=_("A chain on each line. Each member must outgrow the next; 1 is no change."),
            initial="\n".join(" > ".join(chain) for chain in self.methodology.dynamics.chains),
            max_length=10_000,
            widget=forms.Textarea({"rows": 9, "class": "code", "spellcheck": "false"}),
        )

    def clean_chains(self) -> tuple[Chain, ...]:
        lines = [line for line in self.cleaned_data["chains"].splitlines() if line.strip()]
        for line in lines:
            for member in re.finditer(r"[^>\s](?:[^>]*[^>\s])?", line):
                if member[0] != NO_CHANGE and member[0] not in self.methodology.catalogue:
                    mistake = MistakeError(
                        _("“%(name)s” is not known."), member.span(), name=member[0]
                    )
                    raise pointing_at(mistake, line)
        return tuple(tuple(filter(None, map(str.strip, line.split(">")))) for line in lines)

    def section_changes(self) -> dict[str, Any]:
        return {"chains": self.cleaned_data["chains"]}


def describe_rules(methodology: Methodology) -> Rows:
    return [
        (_("Chain"), " > ".join(title_in(methodology.catalogue, key) for key in chain))
        for chain in methodology.dynamics.chains
    ]
