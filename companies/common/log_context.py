"""The fields that log lines share within a request or a job, and the hiding of secrets."""

import re
import time
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from typing import Any

_SECRETS = re.compile(
    r"""
      (://[^/\s:@]*:)[^\s]*(?=@)                               # a password in a URL
    | (password=)[^\s&'"]+
    | (\blk_)[\w-]{20,}                                        # an API key
    | (/(?:invitations|unsubscribe|reset/key)/)[^\s/'"]{12,}   # a link that lets its holder in
    """,
    re.VERBOSE,
)
_bound: ContextVar[dict[str, Any] | None] = ContextVar("log_fields", default=None)


def scrub(text: str) -> str:
    return _SECRETS.sub(lambda found: f"{found[found.lastindex or 0]}***", text)


def bound() -> dict[str, Any]:
    return _bound.get() or {}


@contextmanager
def binding(**fields: Any) -> Iterator[None]:
    """Add the fields to every line that is logged inside."""
    token = _bound.set(bound() | fields)
    try:
        yield
    finally:
        _bound.reset(token)


def milliseconds_since(moment: float) -> int:
    return round((time.monotonic() - moment) * 1000)
