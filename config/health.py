import logging
import os

from django.conf import settings
from django.db import Error as DatabaseError
from django.db import connection
from django.http import HttpRequest, HttpResponsePermanentRedirect, JsonResponse
from django.middleware.common import CommonMiddleware
from django.views.decorators.cache import never_cache
from redis import Redis, RedisError

from companies.jobs.celery_app import app
from config.services import REDIS_TIMEOUTS

logger = logging.getLogger(__name__)


class CommonButForProbesMiddleware(CommonMiddleware):
    """`CommonMiddleware`, except for health probes.

    An orchestrator's probe names a container's own address as the host, and is sent no link.
    """

    def process_request(self, request: HttpRequest) -> HttpResponsePermanentRedirect | None:
        if request.path_info in ("/healthz", "/livez"):
            return None
        return super().process_request(request)


@never_cache
def healthz(request: HttpRequest) -> JsonResponse:
    """Report readiness: whether an upload will be both accepted and processed."""
    return _answer(database=_has_database(), broker=_has_broker())


@never_cache
def livez(request: HttpRequest) -> JsonResponse:
    """Report liveness for a load balancer. Pages and uploads work even without the broker."""
    return _answer(database=_has_database())


def _answer(**parts: bool) -> JsonResponse:
    if down := [name for name, is_up in parts.items() if not is_up]:
        return JsonResponse({"status": f"{' and '.join(down)} unavailable", **parts}, status=503)
    return JsonResponse({"status": "ok", **parts})


def _has_database() -> bool:
    try:
        with connection.cursor() as cursor:
            cursor.execute("SELECT 1 FROM django_migrations LIMIT 1")
    except DatabaseError as error:
        logger.warning("The database does not answer: %r", error)
        return False
    return True


def _has_broker() -> bool:
    if not settings.REDIS_URL:
        return os.access(app.conf.broker_transport_options["data_folder_out"], os.W_OK)
    try:
        with Redis.from_url(settings.REDIS_URL, **REDIS_TIMEOUTS) as redis:
            # A replica, or a server out of memory, would answer a ping but take no message.
            redis.set("lakmus:healthz", 1, ex=60)
    except RedisError as error:
        logger.warning("The broker does not answer: %s", error)
        return False
    return True
