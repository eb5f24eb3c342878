"""Every route, as every kind of visitor. A route that is not in the tables fails the test."""

import shutil
from copy import deepcopy
from types import SimpleNamespace

import pytest
from django.core.exceptions import ImproperlyConfigured
from django.db import transaction
from django.http import HttpResponse
from django.test import Client, override_settings
from django.urls import URLPattern, get_resolver, path, reverse

from companies.filings.models import Import
from config import urls
from diagnostics.reports.models import Report
from tests.support.furnishing import furnish
from tests.support.routes import API, CONFINED_API, CONFINED_PAGES, PAGES, PERSONAL, PUBLIC, address
from tests.support.world import World

ROLES = ["viewer", "analyst", "owner"]

# The answers to an empty request that `status_when_allowed` would not guess.
ANSWERS = {
    ("api-alerts-read", "post"): 204,
    ("api-benchmark-save", "post"): 201,
    ("api-benchmarks", "post"): 415,
    ("api-comparison", "get"): 400,
    ("api-data-exports", "post"): 202,
    ("api-filing", "patch"): 400,
    ("api-freshness", "post"): 202,
    ("api-import-again", "post"): 202,
    ("api-import-undo", "post"): 409,
    ("api-job-retry", "post"): 409,
    ("api-letters", "post"): 202,
    ("api-preview", "patch"): 202,
    ("api-preview-accept", "post"): 409,
    ("api-proposal-apply", "post"): 409,
    ("api-proposals", "post"): 415,
}


@pytest.fixture(scope="module")
def _furnished(module_db, tmp_path_factory):
    uploads = tmp_path_factory.mktemp("uploads")
    with override_settings(MEDIA_ROOT=uploads):
        world, rival = World("acme"), World("rival")
        return SimpleNamespace(world=world, rival=rival, things=furnish(world), uploads=uploads)


@pytest.fixture
def world(_furnished, db, settings, tmp_path):
    settings.MEDIA_ROOT = shutil.copytree(_furnished.uploads, tmp_path / "uploads")
    return deepcopy(_furnished.world)


@pytest.fixture
def rival(_furnished, db):
    return deepcopy(_furnished.rival)


@pytest.fixture
def things(_furnished):
    return dict(_furnished.things)


def route_names(patterns):
    for pattern in patterns:
        if isinstance(pattern, URLPattern):
            yield pattern.name or str(pattern.pattern)
        else:
            yield from route_names(pattern.url_patterns)


def status_when_allowed(name, method):
    """An empty upload gets as far as being found invalid."""
    if (name, method) in ANSWERS:
        return ANSWERS[name, method]
    accepted = {"api-backtests": 202, "api-programme-copy": 201, "api-programme-freeze": 200}
    return {"get": 200, "patch": 200, "delete": 204}.get(method) or accepted.get(name, 400)


def test_every_route_is_known():
    known = {*PAGES, *PUBLIC, *(name for name, *_rest in API)}
    assert set(route_names(get_resolver().url_patterns)) == known


@pytest.mark.parametrize("name", PAGES)
@pytest.mark.any_database
def test_pages(world, rival, things, name):
    least, method, *kinds = PAGES[name]
    url = address(name, kinds, things)
    for verb in ("get", "post"):
        for stranger in (Client(), world.key_client()):
            assert getattr(stranger, verb)(url).url.startswith("/accounts/login/?next=")
        assert getattr(rival.client(), verb)(url).status_code == 404
        for role in ROLES[: ROLES.index(least)]:
            assert getattr(world.client(role), verb)(url).status_code == 403
    for role in ROLES[ROLES.index(least) :]:
        response = getattr(world.client(role), method)(url)
        assert response.status_code == (200 if method == "get" else 302)
        assert "/accounts/" not in response.get("Location", "")


@pytest.mark.parametrize("route", API, ids=lambda route: f"{route[2]} {route[0]}")
@pytest.mark.any_database
def test_api(world, rival, things, route):
    name, least, method, *kinds = route
    url = address(name, kinds, things)

    def status(client):
        return getattr(client, method)(url).status_code

    allowed = status_when_allowed(name, method)
    assert status(Client()) == 401
    assert status(Client(headers={"Authorization": "Bearer lk_made-up"})) == 401
    assert status(rival.client()) == status(rival.key_client()) == 404
    visitors = [(role, world.client(role)) for role in ROLES]
    if name in PERSONAL:
        assert status(world.key_client()) == 403
    else:
        visitors += [("viewer", world.key_client(can_write=False)), ("analyst", world.key_client())]
    for role, client in visitors:
        assert status(client) == (allowed if ROLES.index(role) >= ROLES.index(least) else 403)


@pytest.mark.parametrize("role", ["viewer", "analyst"])
@pytest.mark.parametrize("company", ["C00", "C01"], ids=["own", "sibling"])
def test_confined_members(world, things, role, company):
    """The things are C00's. The imports are those of a member who is confined to it."""
    with world.scope():
        Import.objects.update(reach=str(things["company"]))
        Report.objects.update(reach=str(things["company"]))
    client = world.client(world.confine(role, company))
    routes = [(n, *rest, n in CONFINED_PAGES) for n, rest in PAGES.items()]
    routes += [(*route, (route[0], route[2]) in CONFINED_API) for route in API]
    for name, least, method, *kinds, is_open in routes:
        if not is_open or ROLES.index(role) < ROLES.index(least):
            expected = 403
        elif company != "C00" and set(kinds) - {"period"}:
            expected = 404
        elif name in PAGES:
            expected = 200 if method == "get" else 302
        else:
            expected = status_when_allowed(name, method)
        with transaction.atomic():
            response = getattr(client, method)(address(name, kinds, things))
            transaction.set_rollback(True)
        assert response.status_code == expected, (name, method)


@pytest.mark.parametrize("name", PUBLIC)
def test_public_routes(world, name):
    arguments, anonymous, signed_in = PUBLIC[name]
    url = reverse(name, args=arguments)
    assert Client().get(url).status_code == anonymous
    assert [world.client(role).get(url).status_code for role in ROLES] == [signed_in] * 3


urlpatterns = [path("orgs/<slug:slug>/", lambda request, slug: HttpResponse()), *urls.urlpatterns]


@pytest.mark.urls(__name__)
def test_a_tenants_page_that_states_no_role_is_not_served(world):
    with pytest.raises(ImproperlyConfigured):
        world.client().get(world.url())
