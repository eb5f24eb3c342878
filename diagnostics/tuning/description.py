"""A methodology in words, and the difference between two."""

from dataclasses import dataclass

from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from companies.common.ui import formats
from diagnostics import labels
from diagnostics.methods.classic_scores.scores import SCORES
from diagnostics.methods.indicators.built_in import Scale
from diagnostics.methods.indicators.catalogue import OwnIndicator
from diagnostics.methods.methodology import ANY_GROUP, BenchmarkUse, Methodology
from diagnostics.methods.risk.factors import FACTOR_INDICATORS, NO_EQUITY
from diagnostics.methods.risk.model import RiskModel, default_model
from diagnostics.methods.settings.benchmarks import PRESETS
from diagnostics.methods.settings.numbers import SETTINGS
from diagnostics.ratings.models import PeerGroup
from diagnostics.ratings.wording import describe_zones, format_limit

SECTIONS = {
    "crisis": gettext_lazy("Crisis test"),
    "peers": gettext_lazy("Peer rating"),
    "grouping": gettext_lazy("Peer groups"),
    "value_added": gettext_lazy("Value-added rating"),
    "working_capital": gettext_lazy("Working capital"),
    "dynamics": gettext_lazy("Reference dynamics"),
    "zones": gettext_lazy("Classic scores"),
    "risk": gettext_lazy("Risk score"),
    "research": gettext_lazy("Calibration"),
    "indicators": gettext_lazy("Own indicators"),
    "benchmarks": gettext_lazy("Benchmarks"),
}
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
Rows = list[tuple[str, str]]


def group_title(key: str) -> str:
    return _("Any group with too few peers") if key == ANY_GROUP else str(PeerGroup(key=key))


def describe(methodology: Methodology) -> dict[str, Rows]:
    """For each section, what each of its settings is called, and its value."""
    catalogue, grouping, value_added = (
        methodology.catalogue,
        methodology.grouping,
        methodology.value_added,
    )

    def title(key: str) -> str:
        return _(catalogue[key].title) if key in catalogue else key

    def titles(keys: tuple[str, ...]) -> str:
        return ", ".join(map(title, keys))

    sections: dict[str, Rows] = {key: [] for key in SECTIONS} | {
        "crisis": [
            (
                title(c.indicator),
                f"{c.comparison} {format_limit(catalogue[c.indicator], c.threshold)}",
            )
            for c in methodology.crisis.checks
        ],
        "peers": [(str(labels.BLOCKS[b]), titles(k)) for b, k in methodology.peers.blocks.items()],
        "grouping": [
            (_("Group by"), str(GROUPINGS[grouping.digits])),
            *((f"“{group.name}”", ", ".join(group.companies)) for group in grouping.picked),
            (_("Excluded from fits"), ", ".join(methodology.excluded) or _("none")),
        ],
        "value_added": [
            (_("Indicators"), titles(value_added.terms)),
            (
                _("Norms"),
                _(PRESETS[value_added.preset].name) if value_added.preset else _("From peers"),
            ),
        ],
        "dynamics": [(_("Chain"), " > ".join(map(title, c))) for c in methodology.dynamics.chains],
        "zones": [(_(SCORES[key].title), describe_zones(methodology.zones[key])) for key in SCORES],
        "risk": _describe_risk(methodology.risk),
        "indicators": [(each.key, _describe_own(each)) for each in methodology.indicators],
        "benchmarks": [_describe_use(use) for use in methodology.benchmarks],
    }
    for setting in SETTINGS:
        sections[setting.section].append(
            (_(setting.title), formats.exact(setting.value(methodology)))
        )
    return sections


def _describe_risk(model: RiskModel) -> Rows:
    source = _("Default") if model == default_model() else _("The organisation's own model")
    points = [(FACTOR_INDICATORS[s.factor], s.max_points) for s in model.shapes]
    return [
        (_("Model"), source),
        (_("Grades 2 to 5 start at"), "; ".join(map(formats.exact, model.grade_bounds))),
        *(
            (_(indicator.title), _("points: up to %s") % formats.number(most, 1))
            for indicator, most in (*points, (NO_EQUITY, model.no_equity_points))
        ),
    ]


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
