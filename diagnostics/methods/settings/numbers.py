"""The single numbers of a methodology: what each is called, and which values make sense."""

from dataclasses import dataclass, replace
from typing import Any

from companies.statements.notices import gettext_noop as _
from diagnostics.methods.contract import Limits
from diagnostics.methods.methodology import Methodology
from diagnostics.methods.registry import METHODS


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


_RESEARCH = [
    Limits("link_correlation", _("Correlation from which two indicators are linked"), 0.01, 1),
    Limits("cut_off_share", _("Share of observations that a threshold cuts off"), 0.001, 0.5),
]
SETTINGS = [
    *(Setting(method.key, *limits) for method in METHODS for limits in method.limits),
    *(Setting("research", *limits) for limits in _RESEARCH),
]
