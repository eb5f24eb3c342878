"""Refuses to start on settings that are mistyped or, in production, unsafe."""

import os
import re
import sys
from collections.abc import Iterator, Mapping
from urllib.parse import quote, urlsplit
from zoneinfo import ZoneInfo

import environ

from config.cli.console import complain
from config.cli.console import gettext as _
from config.services import LOG_FORMATS, LOG_LEVELS

_YES, _NO = ("true", "on", "yes", "1"), ("false", "off", "no", "0")
_POSTGRESQL = "(postgres|postgresql|psql|pgsql)://.*"
_ESCAPES = ", ".join(f"{character} → {quote(character, safe='')}" for character in "/?#[]")
# Each variable's pattern, and an example of it.
_SHAPES = {
    "LAKMUS_PRODUCTION": ("|".join(_YES + _NO), "true"),
    "LAKMUS_DEBUG": ("|".join(_YES + _NO), "false"),
    "LAKMUS_URL": (r"https?://[^/\s@?#]+/?", "https://lakmus.example.org"),
    "LAKMUS_PROXIES": ("[0-9]+", "1"),
    "LAKMUS_API_RATE_LIMIT": ("[0-9]+", "600"),
    "LAKMUS_WORKERS": ("[1-9][0-9]*", "4"),
    "LAKMUS_MAIL_QUIET_SECONDS": ("[0-9]+", "20"),
    "LAKMUS_HEARTBEAT_SECONDS": (r"(?=.*[1-9])[0-9]+(\.[0-9]+)?", "5"),
    "LAKMUS_LOG_FORMAT": ("|".join(LOG_FORMATS), "json"),
    "LAKMUS_LOG_LEVEL": ("|".join(LOG_LEVELS), "info"),
    "DATABASE_URL": (f"{_POSTGRESQL}|sqlite://.*", "postgres://user@host/lakmus"),
    "REDIS_URL": ("rediss?://.*", "redis://host:6379/0"),
    "EMAIL_URL": (
        r"(smtp|smtps|smtp\+tls|smtp\+ssl)://[^/].*|(console|file|memory|dummy)mail://.*",
        "smtp+tls://user:password@host:587",
    ),
}


def is_on(name: str, environment: Mapping[str, str] = os.environ) -> bool:
    return environment.get(name, "").lower() in _YES


def url(name: str, environment: Mapping[str, str] = os.environ) -> str:
    """Return a URL variable with its scheme in lower case, as the libraries compare it."""
    scheme, separator, rest = environment.get(name, "").partition("://")
    return scheme.lower() + separator + rest


def check() -> None:
    """Exit if the environment is invalid. An empty variable counts as unset.

    The settings call this, so that no way of starting Lakmus bypasses it.
    """
    for name in (*_SHAPES, "LAKMUS_TIME_ZONE", "LAKMUS_FROM_EMAIL"):
        if os.environ.get(name) == "":
            del os.environ[name]
    if found := list(problems(os.environ)):
        for problem in found:
            complain(problem)
        sys.exit(1)


def problems(environment: Mapping[str, str]) -> Iterator[str]:
    """Yield a message for each bad variable, never quoting its value: it can hold a password."""
    message = _("%(name)s is not understood. An example: %(example)s")
    for name, (pattern, example) in _SHAPES.items():
        if not environment.get(name):
            continue
        if not re.fullmatch(pattern, environment[name], re.IGNORECASE):
            yield message % {"name": name, "example": example}
        elif name.endswith("_URL") and not _is_readable(name, url(name, environment)):
            advice = _("in a password, write %s")
            problem = message % {"name": name, "example": example}
            yield f"{problem} ({advice % _ESCAPES})" if "@" in environment[name] else problem
    try:
        if zone := environment.get("LAKMUS_TIME_ZONE"):
            ZoneInfo(zone)
    except (KeyError, ValueError, OSError):
        yield message % {"name": "LAKMUS_TIME_ZONE", "example": "Europe/Moscow"}
    if is_on("LAKMUS_PRODUCTION", environment):
        yield from _unsafe(environment)


def _is_readable(name: str, address: str) -> bool:
    """Return whether a URL parses. The parsers' own errors would quote part of the password."""
    try:
        parts = urlsplit(address)
        # Such a character ends the host early, and the rest of the password passes for a path.
        if ":" in parts.netloc and address.count("@") > parts.netloc.count("@"):
            return False
        if name == "DATABASE_URL":
            # PostgreSQL can have several hosts, or a socket in place of one.
            return bool(environ.Env.db_url_config(address))
        return parts.port != 0 and bool(parts.hostname or name != "LAKMUS_URL")
    except ValueError:
        return False


def _unsafe(environment: Mapping[str, str]) -> Iterator[str]:
    if is_on("LAKMUS_DEBUG", environment):
        yield _("LAKMUS_DEBUG must be off in production: debug pages show data and settings.")
    key = environment.get("LAKMUS_SECRET_KEY", "")
    if len(key) < 50 or len(set(key)) < 10 or key.startswith("django-insecure-"):
        yield _("LAKMUS_SECRET_KEY must be 50 or more random characters in production.")
    if not url("LAKMUS_URL", environment).startswith("https:"):
        yield _("LAKMUS_URL must be the public https address in production.")
    if not environment.get("LAKMUS_PROXIES", "").strip("0"):
        yield _("LAKMUS_PROXIES must count the proxies in front in production: 1 or more.")
    if not re.fullmatch(_POSTGRESQL, url("DATABASE_URL", environment)):
        yield _("DATABASE_URL must name a PostgreSQL database in production.")
    if not environment.get("REDIS_URL"):
        yield _("REDIS_URL must be set in production, so that all processes share one broker.")
    if not url("EMAIL_URL", environment).startswith("smtp"):
        yield _("EMAIL_URL must name an SMTP server in production, or nobody gets their mail.")
