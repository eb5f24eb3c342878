"""The names of the results: columns of `lakmus rate`, of the stored ratings and of the API."""

from diagnostics.methods.classic_scores.scores import SCORES
from diagnostics.methods.peer_rating.rating import BLOCK_COLUMNS, NUMBER_COLUMNS
from diagnostics.methods.risk.scoring import RISK_COLUMNS

RESULT_NAMES = [
    *("crisis_assessed", "crisis_passed", "crisis_length", "crisis_status"),
    *("crisis_reason", "failed_checks"),
    *NUMBER_COLUMNS,
    *("peer_reason", "benchmark"),
    *("value_added_rating", "value_added_yearly", "value_added_level", "value_added_own_level"),
    *("value_added_long_run", "value_added_verdict", "value_added_reason"),
    *("wc_strategy", "wc_current_assets_change", "wc_liabilities_change"),
    *("wc_current_assets_change_ratio", "wc_liabilities_change_ratio"),
    *("wc_rating_before", "wc_rating_after", "wc_level_after"),
    *("wc_sample", "wc_correlation", "wc_reason"),
    *("dynamics_similarity", "dynamics_bottleneck", "dynamics_reason"),
    *(f"{key}{suffix}" for key in SCORES for suffix in ("", "_zone", "_reason")),
    *RISK_COLUMNS,
    "data_doubts",
]
WHOLE_NUMBER_RESULTS = [
    *("crisis_assessed", "crisis_passed", "peer_count", "risk_grade"),
    *(name for block in BLOCK_COLUMNS.values() for name in (block.risk_class, block.rank)),
    *("value_added_level", "value_added_own_level", "wc_level_after"),
]
