"""Well-known bankruptcy scores, for comparison. None of them raises an alert."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from companies.statements.frames import Floats, first_that_holds
from companies.statements.notices import gettext_noop as _
from diagnostics.methods.indicators import terms as t
from diagnostics.methods.indicators.bases import Basis
from diagnostics.methods.indicators.built_in import INDICATORS, Indicator, Reference
from diagnostics.methods.indicators.formulas import Average, Formula, Item, Named
from diagnostics.methods.numerics import denoised

MISSING_ITEMS, UNDEFINED_RATIO = "missing_items", "undefined_ratio"


@dataclass(frozen=True)
class Zones:
    """A score's zones: bad below `bad_below`, and then grey up to `grey_up_to`, if that is set."""

    bad_below: float
    grey_up_to: float | None = None

    def of(self, scores: Floats) -> np.ndarray:
        scores, grey = denoised(scores), -np.inf if self.grey_up_to is None else self.grey_up_to
        zones = {"": np.isnan(scores), "bad": scores < self.bad_below, "grey": scores <= grey}
        return first_that_holds(zones, "good")


def default_zones() -> dict[str, Zones]:
    return {
        "saifulin_kadykov": Zones(1.0),
        "altman_z1": Zones(1.23, 2.9),
        "altman_z2": Zones(1.1, 2.6),
        "springate": Zones(0.862),
        "irkutsk": Zones(0.18),
        "beaver": Zones(0.17),
    }


def _indicator(key: str) -> Formula:
    return Reference(INDICATORS[key])


_NWC = Named(t.CURRENT_ASSETS - t.SHORT_TERM_LIABILITIES, _("Net working capital")) / t.ASSETS
_RETAINED = Item("retained_earnings") / t.ASSETS
_EBIT, _SALES, _COVER = t.EBIT / t.ASSETS, t.REVENUE / t.ASSETS, t.EQUITY / t.DEBT

_SCORES = (
    Indicator(
        "saifulin_kadykov",
        _("Saifulin–Kadykov"),
        2 * _indicator("own_working_capital_ratio")
        + 0.1 * _indicator("current_ratio")
        + 0.08 * _indicator("asset_turnover")
        + 0.45 * _indicator("sales_margin")
        + t.PROFIT_BEFORE_TAX / Average(t.EQUITY),
    ),
    Indicator(
        "altman_z1",
        _("Altman Z′, private firms"),
        0.717 * _NWC + 0.847 * _RETAINED + 3.107 * _EBIT + 0.42 * _COVER + 0.998 * _SALES,
    ),
    Indicator(
        "altman_z2",
        _("Altman Z″, any industry"),
        6.56 * _NWC + 3.26 * _RETAINED + 6.72 * _EBIT + 1.05 * _COVER,
    ),
    Indicator(
        "springate",
        _("Springate"),
        1.03 * _NWC
        + 3.07 * _EBIT
        + 0.66 * (t.PROFIT_BEFORE_TAX / t.SHORT_TERM_LIABILITIES)
        + 0.4 * _SALES,
    ),
    Indicator(
        "irkutsk",
        _("Irkutsk model"),
        8.38 * _NWC
        + t.NET_PROFIT / t.EQUITY
        + 0.054 * _SALES
        + 0.63 * (t.NET_PROFIT / t.FULL_COST),
    ),
    Indicator("beaver", _("Beaver ratio"), (t.NET_PROFIT + Item("depreciation")) / t.DEBT),
)
SCORES = {score.key: score for score in _SCORES}


def classic_scores(basis: Basis, zones: Mapping[str, Zones]) -> dict[str, np.ndarray]:
    results = {}
    for key, score in SCORES.items():
        values = score.values(basis)
        items = {part.name for part in score.formula.walk() if isinstance(part, Item)}
        missing = np.isnan([basis.amount(item) for item in items]).any(axis=0)
        results[key] = values
        results[f"{key}_zone"] = zones[key].of(values)
        results[f"{key}_reason"] = first_that_holds(
            {"": ~np.isnan(values), MISSING_ITEMS: missing}, UNDEFINED_RATIO
        )
    return results
