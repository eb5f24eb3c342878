"""Builds the settings for the database, cache, mail and logging."""

import sys
from typing import Any
from urllib.parse import quote

import environ

from companies.common.home import lakmus_home

REDIS_TIMEOUTS = {"socket_connect_timeout": 1, "socket_timeout": 1}
LOG_FORMATS = {"json": "config.logs.JsonFormatter", "text": "config.logs.TextFormatter"}
LOG_LEVELS = ("debug", "info", "warning", "error")

_SQLITE_OPTIONS = {
    # A transaction that took the write lock late could not wait for it, and would fail.
    "transaction_mode": "IMMEDIATE",
    "timeout": 120,
    "init_command": "PRAGMA page_size=16384; PRAGMA journal_mode=WAL; PRAGMA cache_size=-65536",
}
# Without these, a server that vanishes from the network holds its clients for hours.
_POSTGRESQL_OPTIONS = {
    "connect_timeout": 5,
    "keepalives_idle": 30,
    "keepalives_interval": 10,
    "keepalives_count": 3,
}


def database(url: str) -> dict[str, Any]:
    embedded = {"ENGINE": "django.db.backends.sqlite3", "NAME": lakmus_home() / "lakmus.sqlite3"}
    chosen: dict[str, Any] = environ.Env.db_url_config(url) if url else embedded
    if chosen["ENGINE"].endswith("sqlite3"):
        return chosen | {"OPTIONS": _SQLITE_OPTIONS}
    options = _POSTGRESQL_OPTIONS | chosen.get("OPTIONS", {})
    return {"CONN_MAX_AGE": 60, "CONN_HEALTH_CHECKS": True} | chosen | {"OPTIONS": options}


def caches(redis_url: str) -> dict[str, Any]:
    files = {
        "BACKEND": "django.core.cache.backends.filebased.FileBasedCache",
        "LOCATION": str(lakmus_home() / "cache"),
        # The cache holds the sign-in throttle's counts, which must not be culled early.
        "OPTIONS": {"MAX_ENTRIES": 100_000},
    }
    if not redis_url:
        return {"default": files}
    redis = {"BACKEND": "config.cache.RedisOrFiles", "LOCATION": redis_url}
    return {"default": redis | {"OPTIONS": REDIS_TIMEOUTS}, "files": files}


def mail(url: str) -> dict[str, Any]:
    files = f"filemail:///{quote(str(lakmus_home() / 'mail'))}"
    return dict(environ.Env.email_url_config(url or files))


def logging(log_format: str, level: str) -> dict[str, Any]:
    """Return the logging settings.

    `level` is Lakmus's own; libraries log only warnings or worse.
    """
    formatter = LOG_FORMATS[log_format or ("text" if sys.stderr.isatty() else "json")]
    own = {name: {"level": level.upper()} for name in ("companies", "config", "diagnostics")}
    return {
        "version": 1,
        "disable_existing_loggers": False,
        "formatters": {"lines": {"()": formatter}},
        "handlers": {"stderr": {"class": "logging.StreamHandler", "formatter": "lines"}},
        "root": {"handlers": ["stderr"], "level": "WARNING"},
        "loggers": own | {"django": {"handlers": [], "level": "ERROR"}},
    }
