"""Everything that a peer group can be ranked by."""

from dataclasses import dataclass

from companies.statements.notices import gettext_noop as _
from diagnostics.methods import titles
from diagnostics.methods.classic_scores.scores import SCORES
from diagnostics.methods.indicators.built_in import Indicator, Scale
from diagnostics.methods.indicators.catalogue import families_of
from diagnostics.methods.methodology import Methodology
from diagnostics.methods.peer_rating.rating import BLOCK_COLUMNS

WC_RATING_GAIN = "wc_rating_gain"


@dataclass(frozen=True)
class Measure:
    """`column` holds the values, and `reason`, if there is such a column, why one is missing."""

    key: str
    title: str
    column: str
    scale: Scale = Scale.RATIO
    lower_is_better: bool = False
    reason: str = ""


def _of_indicator(indicator: Indicator, reason: str = "") -> Measure:
    key = indicator.key
    return Measure(key, indicator.title, key, indicator.scale, indicator.lower_is_better, reason)


def _of_method(key: str, title: str, scale: Scale, reason: str, falls: bool = False) -> Measure:
    return Measure(key, title, key, scale, falls, reason)


_BLOCKS = [
    Measure(key, title, BLOCK_COLUMNS[key].rating, Scale.FINE, True, "peer_reason")
    for key, title in titles.BLOCKS.items()
]
_METHODS = [
    _of_method("risk_score", _("Risk score"), Scale.POINTS, "risk_reason", True),
    _of_method("value_added_rating", _("Value-added rating"), Scale.RATIO, "value_added_reason"),
    _of_method("value_added_long_run", _("Long-run level"), Scale.RATIO, "value_added_reason"),
    _of_method(
        WC_RATING_GAIN, _("Gap to the working-capital optimum"), Scale.FINE, "wc_reason", True
    ),
    _of_method(
        "dynamics_similarity", _("Similarity to healthy growth"), Scale.PERCENT, "dynamics_reason"
    ),
]


def measure_families(methodology: Methodology) -> list[tuple[str, list[Measure]]]:
    return [
        (_("Distance from the best"), _BLOCKS),
        (_("Other methods"), _METHODS),
        (_("Classic scores"), [_of_indicator(s, f"{s.key}_reason") for s in SCORES.values()]),
        *(
            (family.title, [_of_indicator(each) for each in family.indicators])
            for family in families_of(methodology.catalogue)
        ),
    ]


def measures_of(methodology: Methodology) -> dict[str, Measure]:
    return {m.key: m for _title, measures in measure_families(methodology) for m in measures}
