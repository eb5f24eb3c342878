"""The form that edits one part of a methodology."""

from dataclasses import replace
from typing import Any

from django import forms
from django.utils.html import format_html
from django.utils.translation import gettext as _

from companies.common.ui.forms import number_field
from diagnostics.methods.indicators.catalogue import families_of
from diagnostics.methods.methodology import Methodology
from diagnostics.methods.mistakes import MistakeError
from diagnostics.methods.settings.numbers import SETTINGS


def indicator_choices(methodology: Methodology) -> list[tuple[str, list[tuple[str, str]]]]:
    families = families_of(methodology.catalogue)
    return [(_(f.title), [(each.key, _(each.title)) for each in f.indicators]) for f in families]


def pointing_at(mistake: MistakeError, text: str) -> forms.ValidationError:
    """Build a form error with the mistake's message, under the text with the faulty part marked."""
    start, end = mistake.span or (0, 0)
    before, part, after = text[:start], text[start:end] or " ", text[end:]
    marked = format_html("<code>{}<mark>{}</mark>{}</code>", before, part, after)
    return forms.ValidationError(format_html("{}{}", marked, mistake.message(_)))


class SectionForm(forms.Form):
    """A form with a field for each single number of its `section`. Subclasses add the rest."""

    section = ""
    # The template of the fields that a subclass adds.
    layout = ""
    # The template of what is shown under the form.
    aside = ""

    def __init__(self, methodology: Methodology, data: Any = None) -> None:
        super().__init__(data)
        self.methodology = methodology
        self.settings = [setting for setting in SETTINGS if setting.section == self.section]
        self.add_fields()
        for setting in self.settings:
            self.fields[setting.name] = number_field(
                _(setting.title),
                setting.is_whole,
                min_value=setting.lowest,
                max_value=setting.highest,
                initial=setting.value(methodology),
            )

    def add_fields(self) -> None:
        pass

    def setting_fields(self) -> list[forms.BoundField]:
        return [self[setting.name] for setting in self.settings]

    def section_changes(self) -> dict[str, Any]:
        return {}

    def changed(self) -> Methodology:
        numbers = {setting.name: self.cleaned_data[setting.name] for setting in self.settings}
        rules = replace(
            getattr(self.methodology, self.section), **numbers, **self.section_changes()
        )
        return replace(self.methodology, **{self.section: rules})


def keeping_order(chosen: list[str], before: tuple[str, ...]) -> tuple[str, ...]:
    """Order the chosen keys as before, with new ones last, because order settles ties."""
    return tuple(dict.fromkeys([*(key for key in before if key in chosen), *chosen]))


Rows = list[tuple[str, str]]
