"""Describes the peer rating to the registry."""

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
from diagnostics.methods.indicators.built_in import Scale
from diagnostics.methods.mistakes import require, require_distinct, require_known
from diagnostics.methods.peer_rating.fit import BLOCKS, PeerRules
from diagnostics.methods.peer_rating.rating import BLOCK_COLUMNS

if TYPE_CHECKING:
    from diagnostics.methods.methodology import Methodology


_result = partial(Result, among_peers=True)


def _validate(methodology: "Methodology") -> None:
    rules = methodology.peers
    complete = set(rules.blocks) == set(BLOCKS) and all(rules.blocks.values())
    require(complete, _("Each of the three blocks needs at least one indicator."))
    require_known(rules.indicators, methodology.catalogue)
    require_distinct(key for keys in rules.blocks.values() for key in keys)


# It has no `compare`: it makes the ranking itself, stand-ins included, in `PeerComparison`.
PEER_RATING = Method(
    key="peers",
    title=_("Peer rating"),
    default_rules=PeerRules,
    limits=[
        Limits("collinearity_limit", _("Collinearity limit"), 0.1, 1),
        Limits("min_companies", _("Companies needed in a group"), 3, 1000),
        Limits("even_within", _("Concentration that still counts as even"), 0, 0.5),
    ],
    validate=_validate,
    results=[
        _result("distance"),
        *(
            result
            for block in BLOCK_COLUMNS.values()
            for result in (
                _result(block.rating),
                _result(block.risk_class, Kind.WHOLE),
                _result(block.rank, Kind.WHOLE),
            )
        ),
        _result("peer_count", Kind.WHOLE),
        _result("concentration"),
        _result("peer_reason", Kind.CODE),
        _result("clipped_indicators", Kind.WORDS, printed=False),
        _result("filled_indicators", Kind.WORDS, printed=False),
        _result("benchmark", Kind.CODE),
    ],
    reasons={
        "identical_peers": _("no indicator tells the companies apart"),
        "benchmark": _("rated against a benchmark"),
    },
    compared=lambda methodology: methodology.peers.indicators,
    measures=[
        Measure(key, title, BLOCK_COLUMNS[key].rating, Scale.FINE, True, "peer_reason")
        for key, title in titles.BLOCKS.items()
    ],
    measure_family=_("Distance from the best"),
    choices=[Choice("risk_class", _("Risk class"), titles.RISK_CLASSES)],
    watched=[Watched("risk_class", _("Risk class")), Watched("peer_rank", _("Rank"))],
    contenders=[
        Contender(
            "distance_rating",
            _("Distance from the best"),
            _("class 5"),
            lambda results: results["distance_rating"],
            lambda results: results["risk_class"] == 5,
        )
    ],
)
