"""Everything that a programme can set a rule on, or rank by."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

from companies.statements.lines import LINES, NAMED_LINES
from companies.statements.notices import gettext_noop as _
from diagnostics.methods.indicators.built_in import Scale
from diagnostics.methods.measures import measure_families
from diagnostics.methods.methodology import Methodology
from diagnostics.methods.registry import HEADLINES_FIRST

DATA_QUALITY, SOUND, DOUBTFUL = "data_doubts", "sound", "doubtful"


@dataclass(frozen=True)
class Subject:
    """A figure or status that a rule can use.

    A status has `choices`: its values, with their titles. A `line` needs no title.
    """

    title: str
    scale: Scale = Scale.RATIO
    lower_is_better: bool = False
    line: str = ""
    choices: dict[str, str] = field(default_factory=dict)


def _status(title: str, choices: Mapping[Any, str]) -> Subject:
    return Subject(title, choices={str(value): name for value, name in choices.items()})


STATUSES = {
    **{c.name: _status(c.title, c.values) for method in HEADLINES_FIRST for c in method.choices},
    DATA_QUALITY: _status(_("Statements"), {SOUND: _("raise no doubt"), DOUBTFUL: _("in doubt")}),
}
_ITEMS = {key: Subject("", Scale.AMOUNT, line=line.code) for key, line in NAMED_LINES.items()}
_CHECKS_PASSED = {"crisis_passed": Subject(_("Checks passed"), Scale.AMOUNT)}


def number_families(methodology: Methodology) -> list[tuple[str, dict[str, Subject]]]:
    """List by family the subjects that can be compared with a number, each under one key."""
    measured = [
        (title, {m.column: Subject(m.title, m.scale, m.lower_is_better) for m in measures})
        for title, measures in measure_families(methodology)
    ]
    lines = (line.item or f"line_{line.number}" for line in LINES.values())
    items = {key: _ITEMS[key] for key in lines}
    return [*measured, (_("Crisis test"), _CHECKS_PASSED), (_("Statement lines"), items)]


def subjects_of(methodology: Methodology) -> dict[str, Subject]:
    families = (family for _title, family in number_families(methodology))
    return _ITEMS | {key: each for family in families for key, each in family.items()} | STATUSES
