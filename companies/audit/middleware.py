"""Middleware that logs every request that changes something or downloads a file."""

from collections.abc import Callable
from functools import partial

from django.http import HttpRequest
from django.http.response import HttpResponseBase
from django.utils.http import parse_header_parameters
from rest_framework.permissions import SAFE_METHODS

from companies.audit.models import ActorKind
from companies.audit.recording import Act, Actor, recording
from companies.organisations.models import ApiKey
from companies.organisations.scope import tenant

Respond = Callable[[HttpRequest], HttpResponseBase]


def audit(get_response: Respond) -> Respond:
    def respond(request: HttpRequest) -> HttpResponseBase:
        identify = partial(_actor, request)
        if request.method in SAFE_METHODS:
            response = get_response(request)
        else:
            with recording(Act(identify)):
                response = get_response(request)
        organisation = getattr(request, "organisation", None)
        if organisation and request.method != "HEAD" and "Content-Disposition" in response:
            _kind, parameters = parse_header_parameters(response["Content-Disposition"])
            with tenant(organisation):
                Act(identify).export(parameters.get("filename", ""))
        return response

    return respond


def _actor(request: HttpRequest) -> Actor:
    route, key = request.resolver_match, getattr(request, "auth", None)
    email = request.user.get_username()
    if route and "token" in route.kwargs:
        path = request.path.replace(route.kwargs["token"], "…")
        return Actor(ActorKind.LINK, email, f"{request.method} {path}")
    line = f"{request.method} {request.get_full_path()}"
    if isinstance(key, ApiKey):
        return Actor(ActorKind.KEY, str(key), line)
    return Actor(ActorKind.MEMBER, email, line)
