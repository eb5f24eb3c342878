"""Parses request bodies, and rejects what no database could store before a field sees it."""

from typing import Any

from django.utils.translation import gettext as _
from rest_framework import exceptions, parsers

DEEPEST = 20
_LARGEST = 2**63


class JsonObjectParser(parsers.JSONParser):
    def parse(self, *args: Any, **kwargs: Any) -> dict[str, Any]:
        try:
            body = super().parse(*args, **kwargs)
        except RecursionError as error:
            raise _too_deep() from error
        if not isinstance(body, dict):
            raise exceptions.ParseError(_("The body must be a JSON object."))
        _check(body, DEEPEST)
        return body


def _too_deep() -> exceptions.ParseError:
    return exceptions.ParseError(_("The body is nested too deeply."))


def _check(value: Any, depth_left: int) -> None:
    if depth_left < 0:
        raise _too_deep()
    if isinstance(value, dict | list):
        for part in [*value, *value.values()] if isinstance(value, dict) else value:
            _check(part, depth_left - 1)
    elif isinstance(value, str):
        if "\0" in value or value.encode(errors="replace").decode() != value:
            raise exceptions.ParseError(_("A text holds a NUL, or half of a surrogate pair."))
    elif value is not None and not abs(value) < _LARGEST:
        raise exceptions.ParseError(_("A number is too large."))
