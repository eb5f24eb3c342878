"""The demo region's draft programme, which fills as soon as its companies are rated."""

from diagnostics.methods.programmes.presets import TEMPLATES
from diagnostics.methods.programmes.terms import OTHER_INDUSTRIES, Terms
from diagnostics.programmes.drafting import save_draft
from diagnostics.programmes.models import Programme


def draft(period: str) -> None:
    rules = TEMPLATES["short_of_liquidity"].rules
    terms = Terms(
        "Liquidity loans (invented)", period, places=40, quotas={OTHER_INDUSTRIES: 6}, **rules
    )
    save_draft(Programme(author="lakmus demo"), terms, None)
