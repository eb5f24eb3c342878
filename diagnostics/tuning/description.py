"""A methodology in words, and the difference between two."""

from dataclasses import dataclass, fields

from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from companies.common.ui import formats
from diagnostics.methods.indicators.built_in import Scale
from diagnostics.methods.indicators.catalogue import OwnIndicator
from diagnostics.methods.methodology import ANY_GROUP, BenchmarkUse, Methodology
from diagnostics.methods.registry import METHODS
from diagnostics.methods.settings.numbers import SETTINGS
from diagnostics.ratings.models import PeerGroup
from diagnostics.sections import registry
from diagnostics.sections.rules_form import Rows

_TITLES = {method.key: gettext_lazy(method.title) for method in METHODS} | {
    "grouping": gettext_lazy("Peer groups"),
    "research": gettext_lazy("Calibration"),
    "indicators": gettext_lazy("Own indicators"),
    "benchmarks": gettext_lazy("Benchmarks"),
}
SECTIONS = {part.name: _TITLES[part.name] for part in fields(Methodology) if part.name in _TITLES}
GROUPINGS = {
    2: gettext_lazy("Division, such as 24"),
    3: gettext_lazy("Three digits, such as 24.1"),
    4: gettext_lazy("Four digits, such as 24.10"),
    6: gettext_lazy("The whole code"),
}
SCALES = {
    Scale.RATIO.value: gettext_lazy("A number with two decimals"),
    Scale.PERCENT.value: gettext_lazy("A percentage"),
    Scale.AMOUNT.value: gettext_lazy("A whole number"),
}


def group_title(key: str) -> str:
    return _("Any group with too few peers") if key == ANY_GROUP else str(PeerGroup(key=key))


def describe(methodology: Methodology) -> dict[str, Rows]:
    """List each section's settings, as pairs of title and value."""
    grouping, described = methodology.grouping, registry.SECTIONS
    sections: dict[str, Rows] = {key: [] for key in SECTIONS} | {
        **{s.method.key: s.describe_rules(methodology) for s in described if s.describe_rules},
        "grouping": [
            (_("Group by"), str(GROUPINGS[grouping.digits])),
            *((f"“{group.name}”", ", ".join(group.companies)) for group in grouping.picked),
            (_("Excluded from fits"), ", ".join(methodology.excluded) or _("none")),
        ],
        "indicators": [(each.key, _describe_own(each)) for each in methodology.indicators],
        "benchmarks": [_describe_use(use) for use in methodology.benchmarks],
    }
    for setting in SETTINGS:
        sections[setting.section].append(
            (_(setting.title), formats.exact(setting.value(methodology)))
        )
    return sections


def _describe_use(use: BenchmarkUse) -> tuple[str, str]:
    name = _(use.benchmark.name)
    if not use.always:
        return group_title(use.group), name
    group = _("Every group") if use.group == ANY_GROUP else group_title(use.group)
    return group, _("%(benchmark)s, however many peers there are") % {"benchmark": name}


def _describe_own(own: OwnIndicator) -> str:
    direction = _("Lower is better") if own.lower_is_better else _("Higher is better")
    shown = SCALES.get(own.scale, own.scale)
    source = own.formula or _("Imported from a file")
    return f"{own.title}: {source}. {direction}. {shown}."


@dataclass(frozen=True)
class Change:
    section: str
    setting: str
    before: str
    after: str


def changes(old: Methodology, new: Methodology) -> list[Change]:
    before, after, found = describe(old), describe(new), []
    for key, section in SECTIONS.items():
        gone = [row for row in before[key] if row not in after[key]]
        for setting, value in (row for row in after[key] if row not in before[key]):
            replaced = next((row for row in gone if row[0] == setting), None)
            gone = [row for row in gone if row is not replaced]
            found.append(Change(str(section), setting, replaced[1] if replaced else "", value))
        found += [Change(str(section), setting, value, "") for setting, value in gone]
    return found
