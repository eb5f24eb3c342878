"""The forms that start a study, and turn its findings into a methodology."""

from dataclasses import replace
from math import ceil
from typing import Any

from django import forms
from django.db.models import Sum
from django.utils.translation import gettext as _

from companies.common.ui import formats
from companies.common.ui.forms import number_field
from diagnostics.methods.crisis.calibration import Calibration, Candidate
from diagnostics.methods.methodology import Methodology
from diagnostics.methods.settings.numbers import with_section
from diagnostics.methods.value_added.design import Design
from diagnostics.ratings.models import PeerGroup
from diagnostics.sections.rules_form import SectionForm
from diagnostics.tuning.models import Study


def groups_by_size() -> list[Any]:
    """List the groups that have filings, with their number as `filings`, the largest first."""
    groups = PeerGroup.objects.annotate(filings=Sum("fits__companies") - Sum("fits__stand_ins"))
    return list(groups.filter(filings__gt=0).order_by("-filings", "key"))


class StudyForm(forms.Form):
    def __init__(self, data: Any = None) -> None:
        super().__init__(data)
        groups = {str(group.pk): group for group in groups_by_size()}
        self.fields["kind"] = forms.ChoiceField(choices=Study.Kind.choices)
        self.fields["group"] = forms.TypedChoiceField(
            label=_("Peer group"),
            choices=[
                (pk, f"{g.code} {g} ({formats.number(g.filings)})") for pk, g in groups.items()
            ],
            coerce=groups.__getitem__,
        )


class CalibrationForm(SectionForm):
    def __init__(
        self, methodology: Methodology, calibration: Calibration, data: Any = None
    ) -> None:
        self.calibration = calibration
        super().__init__(methodology, data)

    def add_fields(self) -> None:
        for candidate in self.calibration.candidates:
            key, threshold = candidate.check.indicator, candidate.check.threshold
            self.fields[f"use_{key}"] = forms.BooleanField(initial=candidate.chosen, required=False)
            self.fields[f"threshold_{key}"] = number_field(_("Threshold"), initial=threshold)

    def rows(self) -> list[tuple[Candidate, forms.BoundField, forms.BoundField]]:
        candidates = ((c, c.check.indicator) for c in self.calibration.candidates)
        return [(c, self[f"use_{key}"], self[f"threshold_{key}"]) for c, key in candidates]

    def changed(self) -> Methodology:
        checks = tuple(
            replace(candidate.check, threshold=self.cleaned_data[threshold.name])
            for candidate, use, threshold in self.rows()
            if self.cleaned_data[use.name]
        )
        # As in the paper, a verdict needs two thirds of the checks.
        needed = min(self.methodology.crisis.min_assessed, max(ceil(2 * len(checks) / 3), 1))
        return with_section(self.methodology, "crisis", checks=checks, min_assessed=needed)


class DesignForm(SectionForm):
    def __init__(self, methodology: Methodology, design: Design, data: Any = None) -> None:
        self.design = design
        super().__init__(methodology, data)

    def add_fields(self) -> None:
        numbers = [(n, n) for n in range(len(self.design.variants))]
        self.fields["variant"] = forms.TypedChoiceField(choices=numbers, coerce=int, initial=0)

    def changed(self) -> Methodology:
        terms = self.design.variants[self.cleaned_data["variant"]].terms
        return with_section(self.methodology, "value_added", terms=terms, preset="")


class ResearchForm(SectionForm):
    section = "research"
