"""Benchmarks: a group's fitted parameters, kept to rate a company that has no peers."""

from dataclasses import dataclass

from companies.statements.notices import gettext_noop as _
from diagnostics.methods.indicators.catalogue import OwnIndicator
from diagnostics.methods.peer_rating.fit import OVERALL, BlockFit, PeerFit
from diagnostics.methods.value_added.levels import Spread
from diagnostics.methods.value_added.rating import Norms
from diagnostics.methods.working_capital.surfaces import Surface


@dataclass(frozen=True)
class GroupParameters:
    """All that is fitted to a peer group at one period. Any part may be missing."""

    peers: PeerFit | None = None
    norms: Norms | None = None
    spread: Spread | None = None
    surface: Surface | None = None

    def for_terms(self, terms: tuple[str, ...]) -> "GroupParameters":
        """Narrow the parameters to these terms.

        The levels and the surface describe only the rating they were fitted to, so other terms drop
        them.
        """
        if self.norms and set(terms) == set(self.norms.values):
            return self
        return GroupParameters(self.peers, self.norms and self.norms.for_terms(terms))


@dataclass(frozen=True)
class Benchmark:
    """A named set of fitted parameters.

    `indicators` defines those that the parameters use, and that are not built in.
    """

    name: str
    parameters: GroupParameters
    note: str = ""
    indicators: tuple[OwnIndicator, ...] = ()


def _block(intercept: float, **coefficients: float) -> BlockFit:
    return BlockFit(list(coefficients), intercept, list(coefficients.values()))


_REFINERY_BLOCKS = {
    "solvency": _block(
        1.7032, cash_ratio=-0.55052, current_ratio=-0.0971, receivables_to_payables=-0.1495
    ),
    "activity": _block(
        1.67, inventory_turnover=-0.00137, receivables_turnover=-0.00177, payables_turnover=-0.00256
    ),
    "efficiency": _block(
        1.6010, output_per_tonne=-0.000049, intensity_index=-0.03467, fixed_asset_turnover=-0.0147
    ),
    OVERALL: _block(
        2.77,
        cash_ratio=-0.30,
        current_ratio=-0.07,
        receivables_to_payables=-0.08,
        inventory_turnover=-0.01,
        receivables_turnover=-0.0006,
        payables_turnover=-0.002,
        output_per_tonne=-0.00002,
        intensity_index=-0.004,
        fixed_asset_turnover=-0.007,
    ),
}
_NORMED = (
    "roa",
    "net_margin",
    "inventory_turnover",
    "equity_ratio",
    "long_term_debt_share",
    "current_ratio",
)


def _published_norms(name: str, *norms: float) -> Benchmark:
    note = _("Published norms of the value-added rating. They are old, and have no fences.")
    return Benchmark(
        name, GroupParameters(norms=Norms(dict(zip(_NORMED, norms, strict=True)))), note
    )


PRESETS = {
    "refineries": Benchmark(
        _("Oil refineries (Pchelintsev, 2009)"),
        GroupParameters(peers=PeerFit(blocks=_REFINERY_BLOCKS)),
        _(
            "Published regressions with no caps or medians, so each needs all of its inputs. The "
            "overall one's coefficient for inventory turnover is as printed, but is seven times "
            "its block's and may be a misprint."
        ),
        (
            OwnIndicator("output_per_tonne", _("Output per tonne of crude")),
            OwnIndicator("intensity_index", _("Intensity index")),
        ),
    ),
    "steel-works": _published_norms(
        _("Steel works, 2005–2007"), 0.217, 0.212, 10.400, 0.714, 0.477, 4.073
    ),
    "steel-group": _published_norms(
        _("One technological group of steel works"), 0.280, 0.228, 14.043, 0.637, 0.399, 2.483
    ),
}
NORM_PRESETS = {key: p.parameters.norms for key, p in PRESETS.items() if p.parameters.norms}
