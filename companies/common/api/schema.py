"""Adds to each operation in the schema who may call it, and its error responses."""

from typing import Any

from django.utils.translation import gettext_lazy as _
from drf_spectacular import openapi
from drf_spectacular.plumbing import ResolvedComponent, force_instance
from rest_framework.fields import FileField
from rest_framework.permissions import SAFE_METHODS

_TEXT = {"type": "string"}
_BODIES = {
    "Refusal": {"type": "object", "properties": {"detail": _TEXT}, "required": ["detail"]},
    "Mistakes": {
        "oneOf": [{"type": "object", "additionalProperties": {}}, {"type": "array", "items": _TEXT}]
    },
}
_REFUSALS = {
    "400": _("The input is wrong. Messages are listed by field, where they concern one."),
    "401": _("There is no valid key or session."),
    "403": _("The caller's role, or their companies, do not allow this."),
    "404": _("There is no such thing in the caller's organisation."),
    "409": _("The present state does not allow this."),
    "415": _("The body is of a type that this route does not take."),
    "429": _("There were too many requests. Wait for the seconds in Retry-After."),
}
_HEADERS = {
    "401": {"WWW-Authenticate": {"required": True, "schema": _TEXT}},
    "429": {"Retry-After": {"required": True, "schema": {"type": "integer", "minimum": 0}}},
}


class AutoSchema(openapi.AutoSchema):
    def get_operation(self, *args: Any, **kwargs: Any) -> dict[str, Any] | None:
        operation = super().get_operation(*args, **kwargs)
        if operation:
            statuses = (s for s in _REFUSALS if s != "415" or self.method not in SAFE_METHODS)
            operation["responses"] |= {status: self._refusal(status) for status in statuses}
        return operation

    def get_auth(self) -> list[Any]:
        takes_a_person = any(getattr(self.view, f, False) for f in ("members_only", "owners_only"))
        return [way for way in super().get_auth() if not (takes_a_person and "apiKey" in way)]

    def map_parsers(self) -> list[Any]:
        """List only JSON, and multipart for files.

        A form is accepted too, but cannot tell a number from text, or null from empty.
        """
        fields = getattr(force_instance(self.get_request_serializer()), "fields", {}).values()
        has_file = any(isinstance(getattr(f, "child", f), FileField) for f in fields)
        return [
            kind
            for kind in super().map_parsers()
            if kind == "application/json" or (has_file and kind == "multipart/form-data")
        ]

    def _refusal(self, status: str) -> dict[str, Any]:
        name = "Mistakes" if status == "400" else "Refusal"
        body = self._shared(ResolvedComponent.SCHEMA, name, _BODIES[name])
        response = {
            "description": str(_REFUSALS[status]),
            "content": {"application/json": {"schema": body}},
            **({"headers": _HEADERS[status]} if status in _HEADERS else {}),
        }
        return self._shared("responses", f"Status{status}", response)

    def _shared(self, section: str, name: str, content: Any) -> dict[str, Any]:
        component = ResolvedComponent(name, section, content, object=name)
        self.registry.register_on_missing(component)
        return component.ref
