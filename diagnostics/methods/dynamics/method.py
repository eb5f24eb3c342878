"""Describes reference dynamics to the registry."""

from typing import TYPE_CHECKING

from companies.statements.notices import gettext_noop as _
from diagnostics.methods.contract import (
    Columns,
    Contender,
    Kind,
    Limits,
    Measure,
    Method,
    Result,
    Watched,
)
from diagnostics.methods.dynamics.growth_order import GrowthOrder
from diagnostics.methods.dynamics.similarity import NO_YEAR_AGO, DynamicsRules, reference_dynamics
from diagnostics.methods.indicators.built_in import Scale
from diagnostics.methods.mistakes import require, require_known

if TYPE_CHECKING:
    from diagnostics.methods.diagnosis import Histories
    from diagnostics.methods.methodology import Methodology


MAX_BRANCHES = 200
_SIMILARITY, _TITLE = "dynamics_similarity", _("Similarity to healthy growth")


def _compute(histories: "Histories") -> Columns:
    methodology = histories.methodology
    return reference_dynamics(
        histories.indicators, histories.timeline, methodology.dynamics, methodology.falling
    )


def _validate(methodology: "Methodology") -> None:
    rules, order = methodology.dynamics, GrowthOrder(methodology.dynamics.chains)
    require_known(order.indicators, methodology.catalogue)
    require(all(len(chain) > 1 for chain in rules.chains), _("A chain needs two members or more."))
    cycle = " > ".join(order.cycle())
    require(not cycle, _("The order goes round in a circle: %(cycle)s."), cycle=cycle)
    template = _("The order may have at most %(limit)s branches.")
    require(order.count_branches() <= MAX_BRANCHES, template, limit=MAX_BRANCHES)
    template = _("The order has fewer indicators than the %(needed)s that are needed.")
    require(len(order.indicators) >= rules.min_indicators, template, needed=rules.min_indicators)


DYNAMICS = Method(
    key="dynamics",
    title=_("Reference dynamics"),
    default_rules=DynamicsRules,
    limits=[Limits("min_indicators", _("Growth rates needed"), 1, 60)],
    validate=_validate,
    results=[
        Result(_SIMILARITY),
        Result("dynamics_bottleneck", Kind.CODE),
        Result("dynamics_reason", Kind.CODE),
    ],
    reasons={NO_YEAR_AGO: _("there is no filing for a year earlier")},
    compute=_compute,
    measures=[Measure(_SIMILARITY, _TITLE, _SIMILARITY, Scale.PERCENT, reason="dynamics_reason")],
    watched=[Watched("dynamics_bottleneck")],
    contenders=[Contender.under(_SIMILARITY, _TITLE, _("under a half"), 0.5)],
)
