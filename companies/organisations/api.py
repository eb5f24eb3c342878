"""Access rules for a tenant's API, which admits the holder of its key or a signed-in member."""

from contextlib import ExitStack
from typing import Any

from django.core.exceptions import ValidationError
from django.db.models import QuerySet
from django.http import HttpRequest
from django.http.response import HttpResponseBase
from django.utils.cache import add_never_cache_headers
from django.utils.translation import gettext as _
from rest_framework import exceptions
from rest_framework.generics import GenericAPIView
from rest_framework.permissions import SAFE_METHODS
from rest_framework.request import Request
from rest_framework.response import Response

from companies.accounts.models import User
from companies.common.api.errors import Conflict, ConflictError
from companies.organisations.access import lacks_second_factor, memberships_of
from companies.organisations.models import ApiKey, Organisation, Role
from companies.organisations.rate_limits import CallerThrottle
from companies.organisations.reach import EVERY_COMPANY
from companies.organisations.scope import TenantModel, tenant


class TenantApiView(GenericAPIView):
    """This operation belongs to one organisation. A caller from outside it gets 404."""

    model: type[TenantModel]
    least_to_read, least_to_change = Role.VIEWER, Role.ANALYST
    # The methods that a member who is confined to some companies may use.
    confined_too: tuple[str, ...] = ()
    # No key is an owner, so this takes a signed-in person.
    owners_only = False
    throttle_classes = [CallerThrottle]

    def rows(self) -> QuerySet:
        return self.model.objects.all()

    def get_queryset(self) -> QuerySet:
        if getattr(self, "swagger_fake_view", False):
            return self.model.objects.none()
        return self.rows()

    def dispatch(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponseBase:
        with ExitStack() as self._scopes:
            response = super().dispatch(request, *args, **kwargs)
        add_never_cache_headers(response)
        return response

    def handle_exception(self, error: Exception) -> Response:
        """Convert Django's validation errors, from rules shared with the pages, to API errors."""
        if isinstance(error, ConflictError):
            error = Conflict(error.messages[0])
        elif isinstance(error, ValidationError):
            error = exceptions.ValidationError({"non_field_errors": error.messages})
        return super().handle_exception(error)

    def check_permissions(self, request: Request) -> None:
        organisation, role, reach = self._caller_access(request)
        if isinstance(request.user, User) and lacks_second_factor(request.user, organisation):
            message = _("This organisation requires two-factor authentication. Set it up first.")
            raise exceptions.PermissionDenied(message)
        if self.owners_only and role != Role.OWNER:
            raise exceptions.PermissionDenied(
                _("This takes a signed-in owner. A key cannot do it.")
            )
        if reach and request.method not in self.confined_too:
            raise exceptions.PermissionDenied
        is_reading = request.method in SAFE_METHODS
        if not role.includes(self.least_to_read if is_reading else self.least_to_change):
            raise exceptions.PermissionDenied
        self._scopes.enter_context(tenant(organisation, reach))
        request._request.organisation = organisation  # type: ignore[attr-defined]

    def _caller_access(self, request: Request) -> tuple[Organisation, Role, str]:
        if isinstance(request.auth, ApiKey):
            held = [(request.auth.organisation, request.auth.role, EVERY_COMPANY)]
        elif request.user.is_authenticated:
            held = [(m.organisation, Role(m.role), m.reach) for m in memberships_of(request.user)]
        else:
            raise exceptions.NotAuthenticated
        for organisation, role, reach in held:
            if organisation.slug == self.kwargs["slug"]:
                return organisation, role, reach
        raise exceptions.NotFound


def caller(request: Request) -> str:
    """Return who made a request: a key's name, or a member's email address."""
    return request.auth.name if isinstance(request.auth, ApiKey) else str(request.user)
