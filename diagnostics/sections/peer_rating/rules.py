"""Shows and edits the rules of the peer rating."""

from typing import Any

from django import forms
from django.utils.translation import gettext as _

from diagnostics import labels
from diagnostics.methods.indicators.catalogue import families_of
from diagnostics.methods.methodology import Methodology
from diagnostics.methods.peer_rating.fit import BLOCKS
from diagnostics.sections.rules_form import (
    Rows,
    SectionForm,
    keeping_order,
)
from diagnostics.wording import title_in


class PeersForm(SectionForm):
    section, layout = "peers", "sections/peer_rating/form.html"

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
        return {"blocks": {block: keeping_order(members(block), before[block]) for block in BLOCKS}}


def describe_rules(methodology: Methodology) -> Rows:
    return [
        (str(labels.BLOCKS[block]), ", ".join(title_in(methodology.catalogue, key) for key in keys))
        for block, keys in methodology.peers.blocks.items()
    ]
