"""Describes the classic scores to the registry."""

from typing import TYPE_CHECKING

from companies.statements.notices import gettext_noop as _
from diagnostics.methods import titles
from diagnostics.methods.classic_scores.scores import (
    MISSING_ITEMS,
    SCORES,
    UNDEFINED_RATIO,
    classic_scores,
    default_zones,
)
from diagnostics.methods.contract import (
    Choice,
    Columns,
    Contender,
    Kind,
    Measure,
    Method,
    Result,
    Watched,
)
from diagnostics.methods.mistakes import require, require_rising

if TYPE_CHECKING:
    from diagnostics.methods.diagnosis import Histories
    from diagnostics.methods.methodology import Methodology


def _compute(histories: "Histories") -> Columns:
    return classic_scores(histories.trailing, histories.methodology.zones)


def _validate(methodology: "Methodology") -> None:
    require(set(methodology.zones) == set(SCORES), _("Each classic score needs its zones."))
    for zones in methodology.zones.values():
        if zones.grey_up_to is not None:
            require_rising([zones.bad_below, zones.grey_up_to])


def _contender(key: str) -> Contender:
    title, rule = SCORES[key].title, _("in the risk zone")
    return Contender(key, title, rule, lambda r: -r[key], lambda r: r[f"{key}_zone"] == "bad")


CLASSIC_SCORES = Method(
    key="zones",
    title=_("Classic scores"),
    default_rules=default_zones,
    validate=_validate,
    results=[
        result
        for key in SCORES
        for result in (
            Result(key),
            Result(f"{key}_zone", Kind.CODE),
            Result(f"{key}_reason", Kind.CODE),
        )
    ],
    reasons={
        MISSING_ITEMS: _("a line that it needs was not filed"),
        UNDEFINED_RATIO: _("a denominator is negative or zero"),
    },
    compute=_compute,
    formulas=SCORES,
    measures=[Measure.of_indicator(score, f"{key}_reason") for key, score in SCORES.items()],
    measure_family=_("Classic scores"),
    choices=[Choice(f"{key}_zone", score.title, titles.ZONES) for key, score in SCORES.items()],
    watched=[Watched("zones", columns=[f"{key}_zone" for key in SCORES])],
    contenders=[_contender(key) for key in SCORES],
)
