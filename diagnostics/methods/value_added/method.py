"""Describes the value-added rating to the registry."""

from functools import partial
from typing import TYPE_CHECKING

from companies.statements.notices import gettext_noop as _
from diagnostics.methods import titles
from diagnostics.methods.contract import (
    Choice,
    Contender,
    Kind,
    Limits,
    Measure,
    Method,
    Result,
    Watched,
)
from diagnostics.methods.mistakes import require, require_distinct, require_known
from diagnostics.methods.settings.benchmarks import NORM_PRESETS
from diagnostics.methods.value_added.comparison import rate_group
from diagnostics.methods.value_added.rating import ValueAddedRules

if TYPE_CHECKING:
    from diagnostics.methods.methodology import Methodology


_result = partial(Result, among_peers=True)


def _validate(methodology: "Methodology") -> None:
    rules = methodology.value_added
    require(rules.terms, _("The rating needs at least one indicator."))
    require_known(rules.terms, methodology.catalogue)
    require_distinct(rules.terms)
    require(
        not rules.preset or rules.preset in NORM_PRESETS,
        _("There is no preset of norms called “%(name)s”."),
        name=rules.preset,
    )
    for key in rules.terms:
        template = _("Less of “%(key)s” is better, so it cannot be a term of this rating.")
        require(key not in methodology.falling, template, key=key)
        has_norm = not rules.preset or key in NORM_PRESETS[rules.preset].values
        require(has_norm, _("The preset has no norm for “%(key)s”."), key=key)


VALUE_ADDED = Method(
    key="value_added",
    title=_("Value-added rating"),
    default_rules=ValueAddedRules,
    limits=[
        Limits("norm_years", _("Years behind a norm"), 1, 20),
        Limits("min_own_years", _("Years needed for a level against the company's past"), 2, 20),
    ],
    validate=_validate,
    results=[
        _result("value_added_rating"),
        _result("value_added_yearly"),
        _result("value_added_level", Kind.WHOLE),
        _result("value_added_own_level", Kind.WHOLE),
        _result("value_added_long_run"),
        _result("value_added_verdict", Kind.CODE),
        _result("value_added_reason", Kind.CODE),
    ],
    reasons={
        "off_scale": _("an indicator is off the scale"),
        "zero_norms": _("every norm is zero"),
        "no_spread": _("the group's ratings do not differ"),
    },
    compare=rate_group,
    compared=lambda methodology: methodology.value_added.terms,
    measures=[
        Measure(key, title, key, reason="value_added_reason")
        for key, title in (
            ("value_added_rating", _("Value-added rating")),
            ("value_added_long_run", _("Long-run level")),
        )
    ],
    choices=[Choice("value_added_verdict", _("Value-added verdict"), titles.VERDICTS)],
    watched=[Watched("value_added_level", _("Value-added level"))],
    contenders=[
        Contender.under("value_added_rating", _("Value-added rating"), _("under the norm of 1"), 1)
    ],
)
