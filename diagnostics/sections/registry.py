"""Every method's section, in the order of the tabs and of the report."""

from diagnostics.sections.classic_scores.section import CLASSIC_SCORES
from diagnostics.sections.crisis.section import CRISIS
from diagnostics.sections.dynamics.section import DYNAMICS
from diagnostics.sections.peer_rating.section import PEER_RATING
from diagnostics.sections.risk.section import RISK
from diagnostics.sections.value_added.section import VALUE_ADDED
from diagnostics.sections.working_capital.section import WORKING_CAPITAL

SECTIONS = [
    CRISIS,
    RISK,
    PEER_RATING,
    DYNAMICS,
    WORKING_CAPITAL,
    VALUE_ADDED,
    CLASSIC_SCORES,
]
TABS = [(section, section.tab) for section in SECTIONS if section.tab]
ON_THE_OVERVIEW = [section for section in SECTIONS if section.part]
