"""The one middleware that takes a page's tenant from its URL and checks the visitor's access."""

from collections.abc import Callable
from contextlib import ExitStack
from typing import Any

from django.contrib.auth.views import redirect_to_login
from django.core.exceptions import ImproperlyConfigured, PermissionDenied
from django.http import Http404, HttpResponse
from django.shortcuts import render
from django.utils.cache import add_never_cache_headers
from django_htmx.http import HttpResponseClientRefresh

from companies.organisations.access import TenantRequest, lacks_second_factor, memberships_of
from companies.organisations.api import TenantApiView
from companies.organisations.models import Membership, Role
from companies.organisations.scope import tenant

LAST_ORGANISATION_COOKIE = "organisation"


class TenantMiddleware:
    def __init__(self, get_response: Callable[[TenantRequest], HttpResponse]) -> None:
        self.get_response = get_response

    def __call__(self, request: TenantRequest) -> HttpResponse:
        with ExitStack() as request.scopes:
            response = self.get_response(request)
        if hasattr(request, "membership"):
            add_never_cache_headers(response)
            response.set_cookie(LAST_ORGANISATION_COOKIE, request.organisation.slug, samesite="Lax")
        return response

    def process_view(
        self, request: TenantRequest, view: Callable, args: tuple, kwargs: dict[str, Any]
    ) -> HttpResponse | None:
        if "slug" not in kwargs or issubclass(getattr(view, "cls", object), TenantApiView):
            return None
        required_role = getattr(view, "required_role", None)
        if required_role is None:
            raise ImproperlyConfigured(
                f"{view.__name__} is a tenant's page, so it needs @requires."
            )
        if not request.user.is_authenticated:
            if "HX-Request" in request.headers:
                return HttpResponseClientRefresh()
            return redirect_to_login(request.get_full_path())

        slug = kwargs.pop("slug")
        memberships = memberships_of(request.user)
        membership = next((m for m in memberships if m.organisation.slug == slug), None)
        if membership is None:
            raise Http404
        needs_factor = not getattr(view, "unenrolled_too", False)
        if needs_factor and lacks_second_factor(request.user, membership.organisation):
            return _ask_to_enrol(request, membership, memberships)
        request.memberships, request.membership = memberships, membership
        request.organisation = membership.organisation
        request.scopes.enter_context(tenant(request.organisation, membership.reach))
        is_shut_out = membership.is_confined and not getattr(view, "confined_too", False)
        if is_shut_out or not Role(membership.role).includes(required_role):
            raise PermissionDenied
        request.user.remember_language(request.LANGUAGE_CODE)
        return None


def _ask_to_enrol(
    request: TenantRequest, membership: Membership, memberships: list[Membership]
) -> HttpResponse:
    if "HX-Request" in request.headers:
        return HttpResponseClientRefresh()
    others = [other.organisation for other in memberships if other != membership]
    context = {"organisation": membership.organisation, "others": others}
    return render(request, "organisations/second_factor_needed.html", context, status=403)
