"""Who may call a tenant's API: the holder of its key, or a signed-in member."""

from contextlib import ExitStack
from typing import Any

from django.db.models import QuerySet
from django.http import HttpRequest
from django.http.response import HttpResponseBase
from rest_framework import exceptions
from rest_framework.generics import GenericAPIView
from rest_framework.permissions import SAFE_METHODS
from rest_framework.request import Request

from companies.organisations.access import memberships_of
from companies.organisations.models import ApiKey, Organisation, Role
from companies.organisations.scope import TenantModel, tenant


class TenantApiView(GenericAPIView):
    """Reading takes a viewer, and anything else an analyst. An outsider gets 404."""

    model: type[TenantModel]

    def rows(self) -> QuerySet:
        return self.model.objects.all()

    def get_queryset(self) -> QuerySet:
        if getattr(self, "swagger_fake_view", False):
            return self.model.objects.none()
        return self.rows()

    def dispatch(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponseBase:
        with ExitStack() as self._scopes:
            return super().dispatch(request, *args, **kwargs)

    def check_permissions(self, request: Request) -> None:
        organisation, role = self._standing(request)
        if not role.includes(Role.VIEWER if request.method in SAFE_METHODS else Role.ANALYST):
            raise exceptions.PermissionDenied
        self._scopes.enter_context(tenant(organisation))

    def _standing(self, request: Request) -> tuple[Organisation, Role]:
        if isinstance(request.auth, ApiKey):
            held = [(request.auth.organisation, request.auth.role)]
        elif request.user.is_authenticated:
            held = [(m.organisation, Role(m.role)) for m in memberships_of(request.user)]
        else:
            raise exceptions.NotAuthenticated
        for organisation, role in held:
            if organisation.slug == self.kwargs["slug"]:
                return organisation, role
        raise exceptions.NotFound
