"""Rules to start a programme from."""

from dataclasses import dataclass
from typing import Any

from companies.statements.notices import gettext_noop as _
from diagnostics.methods.programmes.subjects import DATA_QUALITY, SOUND
from diagnostics.methods.programmes.terms import Comparison, Criterion, Requirement, Scaling


@dataclass(frozen=True)
class Template:
    title: str
    summary: str
    eligibility: tuple[Requirement, ...]
    criteria: tuple[Criterion, ...]
    scaling: Scaling = Scaling.INDUSTRY

    @property
    def rules(self) -> dict[str, Any]:
        """Return the parts of a programme's terms that the template sets."""
        return {"eligibility": self.eligibility, "criteria": self.criteria, "scaling": self.scaling}


_GOING_CONCERN = (
    Requirement("equity", Comparison.ABOVE, 0.0),
    Requirement("revenue", Comparison.ABOVE, 0.0),
    # Conduits with almost no assets, and statements in the wrong unit, would top every list.
    Requirement("asset_turnover", Comparison.AT_MOST, 10.0),
    Requirement("roa", Comparison.BELOW, 1.0),
)
_SOUND_STATEMENTS = Requirement(DATA_QUALITY, Comparison.ONE_OF, (SOUND,))

TEMPLATES = {
    "strongest": Template(
        _("Strongest firms"),
        _("Profitable firms that lead their industry in return, stability and liquidity."),
        (*_GOING_CONCERN, Requirement("net_profit", Comparison.ABOVE, 0.0), _SOUND_STATEMENTS),
        (
            Criterion("roa", 30.0),
            Criterion("equity_ratio", 30.0),
            Criterion("cash_ratio", 20.0),
            Criterion("asset_turnover", 20.0),
        ),
    ),
    "short_of_liquidity": Template(
        _("Viable but short of liquidity"),
        _("Firms whose business earns money, but whose cash does not cover what falls due."),
        (
            *_GOING_CONCERN,
            Requirement("operating_profit", Comparison.ABOVE, 0.0),
            Requirement("cash_ratio", Comparison.BELOW, 0.2),
            Requirement("quick_ratio", Comparison.BELOW, 1.0),
            Requirement("risk_grade", Comparison.ONE_OF, ("1", "2", "3")),
            _SOUND_STATEMENTS,
        ),
        (
            Criterion("sales_margin", 30.0),
            Criterion("equity_ratio", 20.0),
            Criterion("asset_turnover", 15.0),
            Criterion("quick_ratio", 35.0, lower_is_better=True),
        ),
    ),
}
