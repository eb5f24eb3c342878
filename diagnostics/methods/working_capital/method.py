"""Describes the working-capital strategy and advice to the registry."""

from functools import partial
from typing import TYPE_CHECKING

from companies.statements.notices import gettext_noop as _
from diagnostics.methods.contract import (
    Columns,
    Kind,
    Limits,
    Measure,
    Method,
    Result,
    Watched,
)
from diagnostics.methods.indicators.built_in import Scale
from diagnostics.methods.mistakes import require_rising
from diagnostics.methods.working_capital.advice import WorkingCapitalRules, strategies
from diagnostics.methods.working_capital.comparison import advise_group

if TYPE_CHECKING:
    from diagnostics.methods.diagnosis import Histories
    from diagnostics.methods.methodology import Methodology


# A measure that is no result: `wc_rating_after` less `wc_rating_before`.
WC_RATING_GAIN = "wc_rating_gain"
_advice = partial(Result, among_peers=True)


def _compute(histories: "Histories") -> Columns:
    balances, rules = histories.balances, histories.methodology.working_capital
    return {"wc_strategy": strategies(balances.first, balances.second, rules)}


def _validate(methodology: "Methodology") -> None:
    require_rising(methodology.working_capital.volume_bounds)
    require_rising(methodology.working_capital.financing_bounds)


WORKING_CAPITAL = Method(
    key="working_capital",
    title=_("Working capital"),
    default_rules=WorkingCapitalRules,
    limits=[
        Limits("aggressive_volume_up_to", _("Volume is aggressive up to π₁ of"), 0.01, 0.99),
        Limits("moderate_volume_up_to", _("Volume is moderate up to π₁ of"), 0.01, 0.99),
        Limits("conservative_financing_up_to", _("Financing is conservative up to π₂ of"), 0.01, 5),
        Limits("moderate_financing_up_to", _("Financing is moderate up to π₂ of"), 0.01, 5),
        Limits("aggressive_financing_up_to", _("Financing is aggressive up to π₂ of"), 0.01, 5),
        Limits("significance", _("Drop a term from a p-value of"), 0.001, 1),
        Limits("min_own_filings", _("Own filings needed for a surface"), 8, 400),
        Limits("min_peer_filings", _("Peers' filings needed for a surface"), 8, 100_000),
        Limits("step", _("Largest advised move, as a share of π"), 0.001, 0.1),
        Limits("min_correlation", _("Multiple correlation needed for advice"), 0, 1),
        Limits("max_current_share", _("No advice above π₁ of"), 0.1, 0.9),
    ],
    validate=_validate,
    results=[
        Result("wc_strategy", Kind.CODE),
        _advice("wc_current_assets_change"),
        _advice("wc_liabilities_change"),
        _advice("wc_current_assets_change_ratio"),
        _advice("wc_liabilities_change_ratio"),
        _advice("wc_rating_before"),
        _advice("wc_rating_after"),
        _advice("wc_level_after", Kind.WHOLE),
        _advice("wc_sample", Kind.CODE),
        _advice("wc_correlation"),
        _advice("wc_reason", Kind.CODE),
    ],
    reasons={
        "too_few_items": _("the balance sheet lacks the totals that are needed"),
        "unbalanced": _("the assets in the balance sheet do not add up"),
        "no_rating": _("there is no value-added rating to improve"),
        "too_few_filings": _("there are too few filings to fit a surface"),
        "weak_fit": _("the rating follows working capital too loosely"),
        "mostly_current_assets": _(
            "nearly all the assets are current, and the formula breaks down"
        ),
        "outside_fitted_range": _("the company lies outside the range that was fitted"),
    },
    compute=_compute,
    compare=advise_group,
    measures=[
        Measure(
            WC_RATING_GAIN,
            _("Gap to the working-capital optimum"),
            WC_RATING_GAIN,
            Scale.FINE,
            lower_is_better=True,
            reason="wc_reason",
        )
    ],
    watched=[
        Watched("wc_strategy"),
        Watched("wc_advice", columns=["wc_current_assets_change", "wc_liabilities_change"]),
    ],
)
