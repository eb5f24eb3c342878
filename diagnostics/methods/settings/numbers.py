"""The single numbers of a methodology: what each is called, and which values make sense."""

from dataclasses import dataclass, replace
from typing import Any

from companies.statements.notices import gettext_noop as _
from diagnostics.methods.methodology import Methodology


@dataclass(frozen=True)
class Setting:
    section: str
    name: str
    title: str
    lowest: float
    highest: float

    @property
    def is_whole(self) -> bool:
        return isinstance(self.value(Methodology()), int)

    def value(self, methodology: Methodology) -> float:
        value: float = getattr(getattr(methodology, self.section), self.name)
        return value


def with_section(methodology: Methodology, section: str, **changes: Any) -> Methodology:
    return replace(methodology, **{section: replace(getattr(methodology, section), **changes)})


def _section(section: str, *settings: tuple[str, str, float, float]) -> list[Setting]:
    return [Setting(section, *setting) for setting in settings]


SETTINGS = [
    *_section(
        "crisis",
        ("min_assessed", _("Checks needed for a verdict"), 1, 20),
        ("flagged_share", _("Flag when at most this share of checks passes"), 0, 0.99),
        ("months_to_crisis", _("Months until a warning becomes a crisis"), 3, 60),
    ),
    *_section(
        "peers",
        ("collinearity_limit", _("Collinearity limit"), 0.1, 1),
        ("min_companies", _("Companies needed in a group"), 3, 1000),
        ("even_within", _("Concentration that still counts as even"), 0, 0.5),
    ),
    *_section(
        "value_added",
        ("norm_years", _("Years behind a norm"), 1, 20),
        ("min_own_years", _("Years needed for a level against the company's past"), 2, 20),
    ),
    *_section(
        "working_capital",
        ("aggressive_volume_up_to", _("Volume is aggressive up to π₁ of"), 0.01, 0.99),
        ("moderate_volume_up_to", _("Volume is moderate up to π₁ of"), 0.01, 0.99),
        ("conservative_financing_up_to", _("Financing is conservative up to π₂ of"), 0.01, 5),
        ("moderate_financing_up_to", _("Financing is moderate up to π₂ of"), 0.01, 5),
        ("aggressive_financing_up_to", _("Financing is aggressive up to π₂ of"), 0.01, 5),
        ("significance", _("Drop a term from a p-value of"), 0.001, 1),
        ("min_own_filings", _("Own filings needed for a surface"), 8, 400),
        ("min_peer_filings", _("Peers' filings needed for a surface"), 8, 100_000),
        ("step", _("Largest advised move, as a share of π"), 0.001, 0.1),
        ("min_correlation", _("Multiple correlation needed for advice"), 0, 1),
        ("max_current_share", _("No advice above π₁ of"), 0.1, 0.9),
    ),
    *_section("dynamics", ("min_indicators", _("Growth rates needed"), 1, 60)),
    *_section(
        "research",
        ("link_correlation", _("Correlation from which two indicators are linked"), 0.01, 1),
        ("cut_off_share", _("Share of observations that a threshold cuts off"), 0.001, 0.5),
    ),
]
