"""Limits how many API requests each caller makes in any one minute.

DRF's own throttle reads and writes the cache in two steps, so it miscounts parallel requests.
"""

import fcntl
import logging
import time
from array import array
from functools import cache
from math import inf
from typing import Any

from django.conf import settings
from rest_framework.request import Request
from rest_framework.throttling import BaseThrottle

from companies.common.home import folder
from companies.organisations.models import ApiKey

WINDOW_SECONDS = 60
_REDIS_TIMEOUT_SECONDS = 0.5
_REDIS_RETRY_SECONDS = 10

# The list holds the times of the latest admitted requests, in milliseconds, newest first.
_ADMIT = """
local limit, window, clock = tonumber(ARGV[1]), tonumber(ARGV[2]), redis.call("TIME")
local now = clock[1] * 1000 + math.floor(clock[2] / 1000)
local oldest = tonumber(redis.call("LINDEX", KEYS[1], limit - 1))
if oldest and oldest + window > now then return oldest + window - now end
redis.call("LPUSH", KEYS[1], now)
redis.call("LTRIM", KEYS[1], 0, limit - 1)
redis.call("PEXPIRE", KEYS[1], window)
return 0
"""

logger = logging.getLogger(__name__)


class CallerThrottle(BaseThrottle):
    def allow_request(self, request: Request, view: Any) -> bool:
        is_key = isinstance(request.auth, ApiKey)
        caller = f"key-{request.auth.pk}" if is_key else f"user-{request.user.pk}"
        self._seconds = admit(caller, settings.LAKMUS_API_RATE_LIMIT)
        return not self._seconds

    def wait(self) -> float:
        return self._seconds


def admit(caller: str, limit: int) -> float:
    """Count a request and return 0, or if over the limit return the seconds to wait."""
    if limit <= 0:
        return 0
    if settings.REDIS_URL:
        return _counter_in(settings.REDIS_URL).admit(caller, limit)
    return _admit_by_file(caller, limit)


def _admit_by_file(caller: str, limit: int) -> float:
    with (folder("limits") / caller).open("a+b") as file:
        fcntl.flock(file, fcntl.LOCK_EX)
        file.seek(0)
        now, stored, times = time.time(), file.read(), array("d")
        times.frombytes(stored[: len(stored) - len(stored) % times.itemsize])
        recent = [moment for moment in times if now - WINDOW_SECONDS < moment <= now]
        if len(recent) >= limit:
            return recent[-limit] + WINDOW_SECONDS - now
        file.truncate(0)
        file.write(array("d", [*recent, now]).tobytes())
        return 0


class _RedisCounter:
    """A request counter in Redis. While Redis is down, each machine counts in its own files."""

    def __init__(self, url: str) -> None:
        from redis import Redis

        timeouts = dict.fromkeys(
            ("socket_timeout", "socket_connect_timeout"), _REDIS_TIMEOUT_SECONDS
        )
        self._script = Redis.from_url(url, **timeouts).register_script(_ADMIT)
        self._failed_at = -inf

    def admit(self, caller: str, limit: int) -> float:
        from redis import RedisError

        if time.monotonic() - self._failed_at > _REDIS_RETRY_SECONDS:
            try:
                wait = self._script([f"lakmus:limit:{caller}"], [limit, WINDOW_SECONDS * 1000])
                return int(wait) / 1000
            except RedisError as error:
                self._failed_at = time.monotonic()
                logger.warning("Redis cannot count the API's requests: %r", error)
        return _admit_by_file(caller, limit)


_counter_in = cache(_RedisCounter)
