"""Log lines that name their request, job and organisation, and hold no secret."""

import json
import logging
import time
import uuid
from collections.abc import Callable
from datetime import UTC, datetime
from typing import Any

from django.http import HttpRequest, HttpResponse

from companies.common.log_context import binding, bound, milliseconds_since, scrub

_PROBES = ("healthz", "livez")

logger = logging.getLogger(__name__)


def _fields(record: logging.LogRecord) -> dict[str, Any]:
    # Django logs a failed response after the middleware has returned.
    of_request = getattr(getattr(record, "request", None), "log_fields", {})
    fields = of_request | bound() | getattr(record, "fields", {})
    return {name: value for name, value in fields.items() if value not in ("", None)}


class JsonFormatter(logging.Formatter):
    def format(self, record: logging.LogRecord) -> str:
        line = {
            "time": datetime.fromtimestamp(record.created, UTC).isoformat(timespec="milliseconds"),
            "level": record.levelname,
            "logger": record.name,
            "pid": record.process,
            "message": scrub(record.getMessage()),
        } | _fields(record)
        if record.exc_info:
            line["exception"] = scrub(self.formatException(record.exc_info))
        return json.dumps(line, default=str)


class TextFormatter(logging.Formatter):
    def formatMessage(self, record: logging.LogRecord) -> str:
        fields = (f"{name}={value}" for name, value in _fields(record).items())
        opening = f"{self.formatTime(record)} {record.levelname} {record.name}: {record.message}"
        return " ".join([opening, *fields])

    def format(self, record: logging.LogRecord) -> str:
        return scrub(super().format(record))


class RequestLogMiddleware:
    """Middleware that logs a request's route, never its URL, which can hold a token or a search."""

    def __init__(self, get_response: Callable[[HttpRequest], HttpResponse]) -> None:
        self.get_response = get_response

    def __call__(self, request: HttpRequest) -> HttpResponse:
        started, request_id = time.monotonic(), uuid.uuid4().hex
        with binding(request_id=request_id, method=request.method):
            request.log_fields = bound()  # type: ignore[attr-defined]
            response = self.get_response(request)
            response["X-Request-ID"] = request_id
            if response.status_code != 200 or bound().get("route") not in _PROBES:
                fields = {"status": response.status_code, "ms": milliseconds_since(started)}
                logger.info("The request is answered", extra={"fields": fields})
        return response

    def process_view(
        self, request: HttpRequest, view: Callable, args: tuple, kwargs: dict[str, Any]
    ) -> None:
        assert request.resolver_match
        bound().update(route=request.resolver_match.url_name, organisation=kwargs.get("slug"))
