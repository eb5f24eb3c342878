"""Names the active organisation's indicators."""

from diagnostics.methodology.current import page_methodology
from diagnostics.wording import title_in


def title_of(key: str) -> str:
    return title_in(page_methodology().catalogue, key)
