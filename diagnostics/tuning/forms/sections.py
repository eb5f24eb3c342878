"""The forms for the methods' own settings."""

import re
from dataclasses import replace
from typing import Any

from django import forms
from django.utils.translation import gettext as _

from companies.common.ui.forms import number_field
from diagnostics import labels
from diagnostics.methods.classic_scores.scores import SCORES, Zones
from diagnostics.methods.crisis.checks import Check
from diagnostics.methods.dynamics.growth_order import NO_CHANGE, Chain
from diagnostics.methods.indicators.catalogue import families_of
from diagnostics.methods.methodology import Methodology
from diagnostics.methods.mistakes import MistakeError
from diagnostics.methods.peer_rating.fit import BLOCKS
from diagnostics.methods.settings.benchmarks import NORM_PRESETS, PRESETS
from diagnostics.tuning.forms.base import SectionForm, indicator_choices, pointing_at

_SPARE_ROWS = 2


def _keeping_order(chosen: list[str], before: tuple[str, ...]) -> tuple[str, ...]:
    """Order settles ties, so what stays keeps its place, and what is new goes last."""
    return tuple(dict.fromkeys([*(key for key in before if key in chosen), *chosen]))


class CrisisForm(SectionForm):
    section, layout = "crisis", "tuning/sections/crisis.html"

    def add_fields(self) -> None:
        checks = [*self.methodology.crisis.checks, *[Check("", 0)] * _SPARE_ROWS]
        self.count = len(checks)
        for n, check in enumerate(checks):
            self.fields[f"indicator_{n}"] = forms.ChoiceField(
                choices=[("", _("No check")), *indicator_choices(self.methodology)],
                initial=check.indicator,
                required=False,
                widget=forms.Select({"aria-label": _("Indicator")}),
            )
            self.fields[f"comparison_{n}"] = forms.ChoiceField(
                choices=[(sign, sign) for sign in ">≥<≤"],
                initial=check.comparison,
                widget=forms.Select({"aria-label": _("Passes when")}),
            )
            initial = check.threshold if check.indicator else None
            self.fields[f"threshold_{n}"] = number_field(
                _("Threshold"), initial=initial, required=False
            )

    def rows(self) -> list[list[forms.BoundField]]:
        parts = ("indicator", "comparison", "threshold")
        return [[self[f"{part}_{n}"] for part in parts] for n in range(self.count)]

    def clean(self) -> dict[str, Any]:
        for indicator, _comparison, threshold in self.rows():
            if indicator.data and not threshold.data:
                self.add_error(threshold.name, _("Enter a threshold."))
        return self.cleaned_data

    def section_changes(self) -> dict[str, Any]:
        rows = ([self.cleaned_data[field.name] for field in row] for row in self.rows())
        checks = (Check(key, limit, sign in "≥≤", sign in "<≤") for key, sign, limit in rows if key)
        return {"checks": tuple(checks)}


class PeersForm(SectionForm):
    section, layout = "peers", "tuning/sections/peers.html"

    def add_fields(self) -> None:
        block_of = {
            key: block for block, keys in self.methodology.peers.blocks.items() for key in keys
        }
        choices = [("", _("Not used")), *((block, labels.BLOCKS[block]) for block in BLOCKS)]
        for key, indicator in self.methodology.catalogue.items():
            self.fields[f"block_{key}"] = forms.ChoiceField(
                label=_(indicator.title), choices=choices, initial=block_of.get(key), required=False
            )

    def families(self) -> list[tuple[str, list[forms.BoundField]]]:
        families = families_of(self.methodology.catalogue)
        return [
            (_(f.title), [self[f"block_{each.key}"] for each in f.indicators]) for f in families
        ]

    def section_changes(self) -> dict[str, Any]:
        def members(block: str) -> list[str]:
            return [
                k for k in self.methodology.catalogue if self.cleaned_data[f"block_{k}"] == block
            ]

        before = self.methodology.peers.blocks
        return {
            "blocks": {block: _keeping_order(members(block), before[block]) for block in BLOCKS}
        }


class ValueAddedForm(SectionForm):
    section, layout = "value_added", "tuning/sections/value_added.html"

    def add_fields(self) -> None:
        rules, catalogue = self.methodology.value_added, self.methodology.catalogue
        self.fields["terms"] = forms.MultipleChoiceField(
            label=_("Indicators"),
            choices=[
                (k, _(each.title)) for k, each in catalogue.items() if not each.lower_is_better
            ],
            initial=rules.terms,
            widget=forms.CheckboxSelectMultiple,
        )
        self.fields["preset"] = forms.ChoiceField(
            label=_("Norms"),
            choices=[("", _("From peers")), *((key, _(PRESETS[key].name)) for key in NORM_PRESETS)],
            initial=rules.preset,
            required=False,
        )

    def section_changes(self) -> dict[str, Any]:
        terms = _keeping_order(self.cleaned_data["terms"], self.methodology.value_added.terms)
        return {"terms": terms, "preset": self.cleaned_data["preset"]}


class WorkingCapitalForm(SectionForm):
    section = "working_capital"


class ResearchForm(SectionForm):
    section = "research"


class DynamicsForm(SectionForm):
    section, layout = "dynamics", "tuning/sections/dynamics.html"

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


class ZonesForm(SectionForm):
    section, layout = "zones", "tuning/sections/zones.html"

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
