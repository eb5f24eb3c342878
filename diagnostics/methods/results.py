"""The methods' results: the columns of `lakmus rate`, of the stored ratings and of the API."""

from companies.statements.notices import gettext_noop as _
from diagnostics.methods.contract import Kind
from diagnostics.methods.registry import METHODS

RESULTS = {result.name: result for method in METHODS for result in method.results}
RESULT_NAMES = [*(name for name, result in RESULTS.items() if result.printed), "data_doubts"]
WHOLE_NUMBER_RESULTS = [n for n, r in RESULTS.items() if r.printed and r.kind is Kind.WHOLE]
# Why a result is missing, in words. The first three serve several methods.
REASONS = {
    "no_industry": _("no industry code"),
    "too_few_peers": _("too few companies to compare"),
    "too_few_indicators": _("too few indicators are known"),
    **{code: words for method in METHODS for code, words in method.reasons.items()},
}
# A ranking's leading results come first, in the order of an organisation's export.
_LEADING = ("distance", "distance_rating", "risk_class", "peer_rank", "peer_count", "concentration")
PEER_RESULTS = [*_LEADING, *(n for n, r in RESULTS.items() if r.among_peers and n not in _LEADING)]
