"""Error responses, which under `/api/` are always JSON."""

from collections.abc import Mapping
from typing import NoReturn

from django.core.exceptions import ValidationError
from django.forms import BaseForm
from django.http import HttpRequest, HttpResponse, JsonResponse
from django.views import defaults
from rest_framework import exceptions, status


class ConflictError(ValidationError):
    """A validation error that the API returns as `Conflict`, for rules shared with the pages."""


class Conflict(exceptions.APIException):
    """HTTP 409: the request is valid, but the current state does not allow it."""

    status_code = status.HTTP_409_CONFLICT


def refuse_form(form: BaseForm, renamed: Mapping[str, str] | None = None) -> NoReturn:
    """Raise a form's errors as an API validation error, under the API's field names."""
    names = {"__all__": "non_field_errors", **(renamed or {})}
    raise exceptions.ValidationError(
        {names.get(name, name): list(map(str, errors)) for name, errors in form.errors.items()}
    )


def bad_request(request: HttpRequest, exception: Exception) -> HttpResponse:
    return _as_json(request, exceptions.ParseError()) or defaults.bad_request(request, exception)


def not_found(request: HttpRequest, exception: Exception) -> HttpResponse:
    return _as_json(request, exceptions.NotFound()) or defaults.page_not_found(request, exception)


def _as_json(request: HttpRequest, error: exceptions.APIException) -> HttpResponse | None:
    if not request.path_info.startswith("/api/"):
        return None
    return JsonResponse({"detail": error.detail}, status=error.status_code)
