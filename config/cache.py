"""The cache of an installation with Redis."""

import logging
import time
from collections.abc import Callable
from typing import Any

from django.core.cache import caches
from django.core.cache.backends.redis import RedisCache
from redis import RedisError

_SECONDS_BEFORE_ASKING_AGAIN = 5

logger = logging.getLogger(__name__)


def _or_in_files(name: str) -> Callable[..., Any]:
    def method(self: "RedisOrFiles", *args: Any, **kwargs: Any) -> Any:
        if time.monotonic() >= self.shunned_until:
            try:
                return getattr(RedisCache, name)(self, *args, **kwargs)
            except RedisError as error:
                logger.warning("Redis does not answer, so the cache is in files: %s", error)
                self.shunned_until = time.monotonic() + _SECONDS_BEFORE_ASKING_AGAIN
        return getattr(caches["files"], name)(*args, **kwargs)

    return method


class RedisOrFiles(RedisCache):
    """A Redis cache that falls back to files, so sign-in and its throttle survive an outage."""

    shunned_until = 0.0

    add = _or_in_files("add")
    clear = _or_in_files("clear")
    delete = _or_in_files("delete")
    delete_many = _or_in_files("delete_many")
    get = _or_in_files("get")
    get_many = _or_in_files("get_many")
    has_key = _or_in_files("has_key")
    incr = _or_in_files("incr")
    set = _or_in_files("set")
    set_many = _or_in_files("set_many")
    touch = _or_in_files("touch")
